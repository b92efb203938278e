import { pathOf, readingOf } from '../../schemas/input.js';
import type { Study } from '../../schemas/study.js';
import { assetTitled } from '../ingest/asset-names.js';

const MIXES = ['weights', 'safe', 'risky', 'hedge', 'performance'];

export function assetsNamedIn({ fund, mixes, strategies, optimize }: Study): string[] {
  const inline = strategies.flatMap((entry) =>
    Object.entries(entry).flatMap(([key, mix]) => (MIXES.includes(key) && typeof mix === 'object' ? [mix] : [])),
  );
  const byAsset = [fund?.holdings, fund?.costs, ...Object.values(mixes), ...inline, optimize?.bounds];
  const multistage = optimize?.method === 'multistage' ? optimize : undefined;
  return [
    ...byAsset.flatMap((record) => Object.keys(record ?? {})),
    ...(typeof fund?.deficit === 'object' ? [fund.deficit.borrow] : []),
    ...Object.values(multistage?.groups ?? {}).flatMap(({ assets }) => assets),
    ...(multistage?.max_turnover?.exempt ?? []),
  ];
}

/** A tree holds its assets' names, so its reader must know those that it would spell otherwise. */
export function withSpellings(study: Study): Study {
  const spellings = [...new Set(assetsNamedIn(study))].filter((name) => assetTitled(name, []) !== name).sort();
  if (!study.tree?.file || spellings.length === 0) return study;
  const file = { ...readingOf(study.tree.file), file: pathOf(study.tree.file), spellings };
  return { ...study, tree: { ...study.tree, file } };
}
