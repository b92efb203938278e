import { exposureAt } from '../../finance/strategies/exposure.js';
import type { Scenarios } from '../../finance/strategies/project.js';
import { OPTIMAL } from '../../schemas/grid.js';
import { sum } from '../../schemas/records.js';
import type { RowOf } from '../../schemas/tables.js';
import { type ProjectionInputs, type ProjectionSettings, projectionOf } from '../evaluate/projection.js';

interface Settings extends ProjectionSettings {
  names: string[];
  /** The strategies to show, beside a blend and its largest CPPI fund. */
  followed: string[];
  risky: string[];
  period: number;
  scenarios: number;
}

/** Wealth and its share in the risky assets at one time, in those of the first scenarios that have any wealth. */
export default async function riskyShare(
  settings: Settings,
  inputs: Omit<ProjectionInputs, 'scenarios'> & { chunks: Scenarios[]; weights?: number[] },
) {
  const { names, followed, risky, period, scenarios } = settings;
  const { chunks, weights } = inputs;
  const projection = await projectionOf(settings, inputs);
  const size = settings.chunk.scenarios;

  function exposureOf(index: number) {
    const parts = chunks.map((paths, i) => {
      const chunk = { ...settings.chunk, first: i * size };
      return exposureAt({ ...projection, chunk }, index, paths, { period, risky, limit: scenarios - chunk.first });
    });
    return { wealth: parts.flatMap((part) => part.wealth), risky: parts.flatMap((part) => part.risky) };
  }

  function rowsOf(strategy: string, funds: { index: number; weight: number }[]): RowOf<'risky_share'>[] {
    const exposures = funds.map(({ index }) => exposureOf(index));
    return exposures[0].wealth.flatMap((_, i) => {
      const [wealth, amount] = (['wealth', 'risky'] as const).map((part) =>
        sum(exposures.map((own, k) => funds[k].weight * own[part][i])),
      );
      const time = period / settings.horizon.periodsPerYear;
      return wealth > 0 ? { strategy, time, scenario: i + 1, wealth, share: amount / wealth } : [];
    });
  }

  const held = (weights ?? []).map((weight, index) => ({ index, weight })).filter(({ weight }) => weight !== 0);
  const [largest] = held
    .filter(({ index }) => settings.strategies[index].type.endsWith('cppi'))
    .sort((a, b) => b.weight - a.weight);
  const singles = [...names.keys()].filter((index) => index === largest?.index || followed.includes(names[index]));
  return {
    rows: [
      ...(weights ? rowsOf(OPTIMAL, held) : []),
      ...singles.flatMap((index) => rowsOf(names[index], [{ index, weight: 1 }])),
    ],
  };
}
