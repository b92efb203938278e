import type { Study } from '../../schemas/study.js';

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
