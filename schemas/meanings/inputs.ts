/** The keys that may stand beside any `file`. */
export const READING: Record<string, string> = {
  file: 'The path, relative to the study file.',
  sheet: "A workbook's sheet, or the number of a table in an XTbML file. By default, the one with the wanted columns.",
  encoding: 'The code page of a file that is not UTF-8 or UTF-16. By default, windows-1252.',
  separator: 'One character, or two spaces for aligned text. By default, what the file shows.',
  header_line: "The header's line, counted from 1. By default, the row with the wanted titles.",
  decimal: 'The decimal mark. By default, what each column shows.',
  dates: 'The order of the parts of a date. By default, what the column shows.',
  missing: 'Further marks for no value, such as [0, tbc].',
  columns: "By a column of Keelson's, the file's title for it: `{ date: Month }`.",
  where: 'By title, the value that a row must have to be kept: `{ LOCATION: USA }`.',
};

const UNIT = 'How the numbers are written. By default, as decimals.';

export const INPUTS = {
  history: {
    file: 'The file of every series that names none, relative to the study file.',
    frequency: "The market's step. Finer data is sampled at each period's end.",
    from: 'The first month used.',
    series: 'By name, where each series is and how to read it.',
  },
  'history.series.*': {
    column: "The column's title. By default, the series' name.",
    file: "Its own file, for which it inherits none of the history's reading settings.",
    unit: UNIT,
    values: 'Returns and log returns are compounded to an index. By default, the values are levels.',
    sample: "How finer data gives a period's value. By default, its last.",
    times: 'A multiplier: -1 to subtract, 0.0001 for basis points.',
    sum: 'In place of `column`: titles or series to add.',
    product: 'In place of `column`: titles or series to multiply.',
    ratio: 'In place of `column`: [numerator, denominator], each a title or a series.',
    yearly_dividends: 'A title or series of dividends at a yearly rate, which turns a price into a total return index.',
  },
  scenarios: {
    file: 'Scenarios from outside, in place of `market` and `assets`: a long file, a wide one for each asset, or a folder.',
    train: "The scenarios that the optimiser sees. By default 20,000, or all of a file's.",
    test: 'Independent scenarios that it is judged on.',
    years: 'The horizon, which a simulation needs. Later claims are valued there and taken off the wealth.',
    step: 'How often strategies decide and paths are stored.',
    seed: 'Scenario i depends only on the seed, its sample and i.',
    chunk_size: 'The scenarios in a task. It sets the memory used, and changes no result.',
    keep_test_paths:
      'False frees the disk of each chunk of test paths once it is evaluated. A later need simulates it again.',
  },
  'scenarios.file': {
    assets: 'By asset, a wide file with a row for each scenario and a column for each period.',
    values: 'What the numbers are. Wide files must say; in a long file they are gross returns by default.',
    unit: UNIT,
    step: "The file's period, which is compounded to the study's. Wide files must say; for a long file it is `scenarios.step` by default.",
  },
};
