import { expect, test } from 'vitest';
import { projectCohorts } from '../../finance/liabilities/cohorts.js';
import { cashFlows, lifeTable, members } from './readers.js';

const MEMBERS = 'age,sex,count,pension\n60,female,2,10.5\n70,male,3,20\n';

test.each([
  ['comments and empty rows', `#Members, illustrative\n${MEMBERS},,,\n\n# 80,male,1,5\n`, {}],
  ['a title and a total', `Members\n${MEMBERS}Total,,5,30.5`, {}],
  ['titles of its own', MEMBERS.replace('count', 'n'), { columns: { count: 'n' } }],
  ['a row a person', 'name;age;gender;pension\nA;60;F;10,5\nB;70;M;60\nC;60;F;10,5', {}],
  ['dates of birth', 'dob,sex,pension\n30/09/1962,f,21\n01/10/1951,m,60', { ages_at: '2022-09' }],
])('members with %s are read alike', async (_, text, reading) => {
  expect((await members(text, reading)).cohorts).toEqual([
    { age: 60, sex: 'female', status: 'unknown', pension: 21 },
    { age: 70, sex: 'male', status: 'unknown', pension: 60 },
  ]);
});

test.each([
  ["a spreadsheet's error in the first column", `${MEMBERS}#N/A,male,1,5\n`, /members\.csv:4: .*starts with "#N\/A"/],
  ['a count under another title', MEMBERS.replace('count', 'n'), /set `rows: persons`/],
  ['an unquoted thousands comma', `${MEMBERS}80,male,1,5,000`, /members\.csv:4: the row has 5 cells/],
  ['a negative count', `${MEMBERS}80,male,-1,5`, /members\.csv:4: in column "count", found -1/],
  ['a last row of no numbers', `${MEMBERS}old,male,some,much`, /members\.csv:4: .*not a number/],
])('members with %s are refused', async (_, text, message) => {
  await expect(members(text)).rejects.toThrow(message);
});

const xtbml = (first: number, second: number) =>
  `<?xml version="1.0"?>\n<XTbML><Table><MetaData><AxisDef id="Age"></AxisDef></MetaData><Values><Axis>
  <Y t="60">${first}</Y><Y t="61">${second}</Y></Axis></Values></Table></XTbML>`;

test.each([
  ['q(x)', ['age,qx_male,qx_female\n61,0.5,0.25\n60,0.2,0.1']],
  ['l(x)', ['x,Male lx,Female lx\n60,1000,1000\n61,800,900\n62+,400,675']],
  ['a row for each sex', ['sex,age,q(x)\nm,60,20%\nm,61,50%\nf,60,10%\nf,61,25%']],
  ['XTbML and its CSV export', [xtbml(0.2, 0.5), 'Table Identity:,17\nAxis:,Age\n\nRow\\Column,1\n60,0.1\n61,0.25']],
])('a life table as %s gives the same probabilities', async (_, files) => {
  const [male, female] = [Float64Array.of(0.2, 0.5), Float64Array.of(0.1, 0.25)];
  expect((await lifeTable(files)).table).toEqual({ firstAge: 60, male, female });
});

test.each([
  ['age,qx\n60,0.1\n62,0.2', /life\.csv:3: .*age 61 is missing/],
  ['age,qx_male\n60,0.1', /Give qx_male and qx_female, or qx for both/],
  ['age,lx\n60,90\n61,95', /life\.csv:3: .*no more survivors/],
  ['age,2020,2022\n60,0.1,0.1', /the year 2021 is missing/],
])('the life table %j is refused', async (text, message) => {
  await expect(lifeTable([text])).rejects.toThrow(message);
});

test.each([
  'age,2023,2024\n70,0.1,0.9\n71,0.9,0.2\n72,0.9,0.5',
  'Year,x,q(x)\n2023,70,0.1\n2023,71,0.9\n2023,72,0.9\n2024,70,0.9\n2024,71,0.2\n2024,72,0.5',
])('a cohort follows the diagonal of a projected table, and then its last year', async (text) => {
  const { table } = await lifeTable([text]);
  const settings = { scale: 1, retirement: { from: 60, to: 60 }, max_age: 73, mortalityFactor: 1 };
  const project = (year?: number) =>
    projectCohorts([{ age: 70, sex: 'male', status: 'retired', pension: 100 }], table, { ...settings, year });
  expect([0, 3, 6].map((i) => project(2022).payments[i])).toEqual([90, 72, 36]);
  expect(() => project()).toThrow('Set as_of');
  expect(() => project(2020)).toThrow('the members need 2021');
});

test.each([
  ['years from now', 'year,benefits,contributions,expenses\n1,100,30,2\n2,110,-,3'],
  ['calendar years', 'Fiscal year,claim\n2022,999\n2023,72\n2024,113'],
  ['payments in brackets', 'year,benefits,contributions\n1,(102),30\n2,(113),0\nTotal,(215),30'],
  ['time running across', 'Projection\nYear,2023,2024\nBenefits,102,113\nContributions,30,0'],
])('cash flows with %s give the same claims', async (_, text) => {
  expect((await cashFlows(text, 2022)).claims).toEqual([72, 113]);
});

test('cash flows by calendar year need a date', async () => {
  await expect(cashFlows('year,claim\n2023,1')).rejects.toThrow(/flows\.csv:2: .*Set as_of/);
});

test.each([
  ['contirbutions', 'contributions', 4],
  ['Expnses ($)', 'expenses', 6],
  ['admin expense', 'expenses', 6],
])('the cash-flow column %s is refused until it is named or ignored', async (title, name, claim) => {
  const text = `year,benefits,${title}\n1,5,1`;
  await expect(cashFlows(text)).rejects.toThrow(`columns: { ${name}: ${title} }`);
  expect((await cashFlows(text, undefined, { columns: { [name]: title } })).claims).toEqual([claim]);
  expect(await cashFlows(text, undefined, { ignore: [title] })).toEqual({ claims: [5], notes: [] });
});

test('any other column of numbers beside the cash flows is pointed out', async () => {
  expect((await cashFlows('year,benefits,Beiträge\n1,5,1')).notes[0].message).toContain(
    'no amount is read from Beiträge',
  );
});

const COHORTS = 'Year,x,qx\n1951,70,0.9\n1951,71,0.5\n1951,72,0.1\n1952,70,0.1\n1952,71,0.2\n1952,72,0.5\n1953,70,0.9';

test.each([
  [COHORTS, { years: 'birth' }],
  [COHORTS.replace('Year', 'Year of birth'), {}],
  ['age,1951,1952\n70,0.9,0.1\n71,0.5,0.2\n72,0.1,0.5', { years: 'birth' }],
])('members follow the rates of their own year of birth in %j', async (text, reading) => {
  const { table } = await lifeTable([text], reading);
  const settings = { scale: 1, retirement: { from: 60, to: 60 }, max_age: 73, mortalityFactor: 1, year: 2022 };
  const paid = (age: number) => {
    const { payments, years } = projectCohorts(
      [{ age, sex: 'male', status: 'retired', pension: 100 }],
      table,
      settings,
    );
    return Array.from({ length: years }, (_, year) => payments[year * years]);
  };
  // Born in 1952, in 1951, and in 1950, for which 1951 stands.
  expect([70, 71, 72].map(paid)).toEqual([[90, 72, 36], [50, 45], [90]]);
});

test('years that may be years of birth are never silently taken for calendar years', async () => {
  for (const title of ['Cohort life table', '# by year of birth'])
    await expect(lifeTable([`${title}\n${COHORTS}`])).rejects.toThrow('Set `years: birth`');
  await expect(lifeTable([COHORTS], { cohortName: true })).rejects.toThrow('named like a cohort table');
  expect((await lifeTable([COHORTS])).notes[0].message).toContain('read as calendar years');
  expect((await lifeTable([`Cohort\n${COHORTS}`], { years: 'calendar' })).notes).toEqual([]);
});

test('a scaling factor is applied where the rates show its meaning, and otherwise needs `per`', async () => {
  const scaled = (text: string) => text.replace('<MetaData>', '<MetaData><ScalingFactor>3</ScalingFactor>');
  for (const text of [scaled(xtbml(0.2, 500)), 'Scaling Factor:,3\n\nRow\\Column,1\n60,0.2\n61,500']) {
    const { table, notes } = await lifeTable([text]);
    expect([[...table.male], notes.length]).toEqual([[0.0002, 0.5], 1]);
  }
  await expect(lifeTable([scaled(xtbml(0.2, 0.5))])).rejects.toThrow('Set `per: 1`');
  expect([...(await lifeTable([scaled(xtbml(0.2, 0.5))], { per: 1 })).table.male]).toEqual([0.2, 0.5]);
});

test('of a select and ultimate table, the ultimate rates are read, with a note', async () => {
  const select = '<Table><AxisDef id="Age"/><AxisDef id="Duration"/><Axis t="60"><Y t="1">0.01</Y></Axis></Table>';
  const { table, notes } = await lifeTable([xtbml(0.2, 0.5).replace('<Table>', `${select}<Table>`)]);
  expect([...table.male]).toEqual([0.2, 0.5]);
  expect(notes[0].message).toContain('only the ultimate table');
  const exported = 'Row\\Column,1,2\n60,0.01,0.02\n\nTable # ,2\n\nRow\\Column,1\n60,0.2\n61,0.5';
  await expect(lifeTable([exported])).rejects.toThrow('Set `header_line`');
  expect((await lifeTable([exported], { header_line: 6 })).table).toEqual(table);
});

test('a unit in a title is pointed out', async () => {
  expect((await members(MEMBERS.replace('pension', 'Pension (monthly)'))).notes[0].message).toContain('is not applied');
});

test('no row of data passes for a note or for a second table', async () => {
  expect((await members('name,age,sex,pension\nNote,60,f,1\nB,60,f,2\n*C,60,f,4')).cohorts[0].pension).toBe(7);
  await expect(cashFlows('year,claim\n1,5\ntwo,five\n3,5')).rejects.toThrow(/flows\.csv:3: "two" stands among/);
  await expect(cashFlows('year,claim,a,b,c\n1,5,1,1,1\nLater\n2,5,,,')).rejects.toThrow('"Later" stands among');
});
