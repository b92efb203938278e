import { plain } from '../../formats/grid.js';

const snakeCase = (title: string) => plain(title).replaceAll(' ', '_');

/** The asset under a title: as the study spells it, or else like us_equity, so that the title's style changes nothing. */
export const assetTitled = (title: string, named: readonly string[], otherwise = snakeCase(title)): string =>
  named.find((name) => name === title) ?? named.find((name) => plain(name) === plain(title)) ?? otherwise;
