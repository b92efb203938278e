import { plain } from '../../formats/grid.js';

/** The asset under a title: as the study spells it, or else in lower case, so that the title's case changes nothing. */
export const assetTitled = (title: string, named: readonly string[], otherwise = title.toLowerCase()): string =>
  named.find((name) => name === title) ?? named.find((name) => plain(name) === plain(title)) ?? otherwise;
