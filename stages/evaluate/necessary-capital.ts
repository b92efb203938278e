import { necessaryCapital } from '../../finance/strategies/necessary-capital.js';
import type { Scenarios } from '../../finance/strategies/project.js';
import type { RowOf } from '../../schemas/tables.js';
import { type ProjectionInputs, type ProjectionSettings, projectionOf } from './projection.js';

/** On a sample's first `scenarios`. There is a name for each strategy, or with `weights` one name for their blend. */
export default async function capital(
  settings: ProjectionSettings & { names: string[]; scenarios: number },
  inputs: Omit<ProjectionInputs, 'scenarios'> & { chunks: Scenarios[]; liability: number; weights?: number[] },
) {
  const { chunks, liability, weights } = inputs;
  const projection = await projectionOf(settings, inputs);
  const { sample } = settings.chunk;
  const rows = settings.names.flatMap((strategy, i): RowOf<'risk'>[] => {
    const held = projection.strategies.filter((_, j) => (weights ? weights[j] !== 0 : i === j));
    const shares = weights?.filter((weight) => weight !== 0) ?? [1];
    const needed = necessaryCapital({ ...projection, strategies: held }, shares, chunks, settings.scenarios);
    if (!needed) return [];
    const { value, stdError } = needed;
    const saving = { measure: 'saving', value: 1 - value / liability, std_error: stdError / liability };
    const measures = [{ measure: 'necessary_capital', value, std_error: stdError }, ...(liability > 0 ? [saving] : [])];
    return measures.map((measure) => ({ sample, strategy, ...measure }));
  });
  return { rows };
}
