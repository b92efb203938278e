import type { Parameter } from '../../finance/markets/parameters.js';
import type { Reading } from '../../formats/grid.js';
import { readTable } from '../../formats/read-table.js';
import { notesOn } from '../notes.js';

export default async function ingestParameters(
  { reading }: { reading?: Reading },
  { file }: { file: Uint8Array },
  path: string,
) {
  const sheet = await readTable(file, path, reading, ['factor', 'term', 'value']);
  const [factor, term, value] = ['factor', 'term', 'value'].map((name) => sheet.required(name));
  // A published parameters table repeats its rows for each case.
  const caseColumn = sheet.find('case');
  const all = sheet.everyRow;
  const base = all.filter((row) => caseColumn !== undefined && sheet.text(row, caseColumn) === 'base');
  const parameters = (base.length > 0 ? base : all).map(
    (row): Parameter => ({
      factor: sheet.text(row, factor),
      term: sheet.text(row, term),
      value: sheet.number(row, value),
      stdError: null,
    }),
  );
  return { parameters, notes: notesOn('market.parameters', sheet.warnings) };
}
