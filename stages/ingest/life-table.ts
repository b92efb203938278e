import { InputError } from '../../errors.js';
import type { LifeTable } from '../../finance/liabilities/cohorts.js';
import { readCsv } from '../../formats/read-csv.js';

export default function ingestLifeTable(_: object, { file }: { file: Uint8Array }, path: string): { table: LifeTable } {
  const sheet = readCsv(file, path);
  const age = sheet.column('age');
  const ages = Array.from({ length: sheet.length }, (_, row) => ({
    row,
    age: sheet.checked(row, age, (value) => Number.isInteger(value) && value >= 0, 'an age in whole years'),
  })).sort((a, b) => a.age - b.age);
  const firstAge = ages[0].age;
  const broken = ages.findIndex((entry, i) => entry.age !== firstAge + i);
  if (broken >= 0) {
    const cause =
      ages[broken].age < firstAge + broken ? `${ages[broken].age} is repeated` : `${firstAge + broken} is missing`;
    throw sheet.fault(ages[broken].row, age, `age ${cause}. Give one row for each age.`);
  }

  const deaths = (name: string) => {
    const column = sheet.find(name) ?? sheet.find('qx');
    if (column === undefined) {
      throw new InputError(`${path} has no column "${name}". Give qx_male and qx_female, or qx for both sexes.`);
    }
    return Float64Array.from(ages, ({ row }) =>
      sheet.checked(row, column, (value) => value >= 0 && value <= 1, 'a probability of death from 0 to 1'),
    );
  };
  return { table: { firstAge, male: deaths('qx_male'), female: deaths('qx_female') } };
}
