import type { Parameter } from '../../finance/markets/parameters.js';
import { readCsv } from '../../formats/read-csv.js';

export default function ingestParameters(_: object, { file }: { file: Uint8Array }, path: string) {
  const sheet = readCsv(file, path);
  const [factor, term, value] = ['factor', 'term', 'value'].map((name) => sheet.column(name));
  // A published parameters table repeats its rows for each case.
  const caseColumn = sheet.find('case');
  const all = Array.from({ length: sheet.length }, (_, row) => row);
  const base = all.filter((row) => caseColumn !== undefined && sheet.text(row, caseColumn) === 'base');
  const parameters = (base.length > 0 ? base : all).map(
    (row): Parameter => ({
      factor: sheet.text(row, factor),
      term: sheet.text(row, term),
      value: sheet.number(row, value),
      stdError: null,
    }),
  );
  return { parameters };
}
