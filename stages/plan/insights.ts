import type { Ref } from '../../engine/graph.js';
import type { History } from '../../finance/markets/history.js';
import type { MarketModel } from '../../finance/markets/index.js';
import { offerOf } from '../../schemas/factors.js';
import type { MarketSettings } from '../../schemas/market.js';
import type { Sample } from '../../schemas/scenarios.js';
import type { Study } from '../../schemas/study.js';
import { goalOf } from '../study/goal.js';
import { type Evaluation, riskSettingsOf, type Subject, subjectOf } from './evaluation.js';
import type { Scope } from './scope.js';
import type { World } from './world.js';
import { samplesOf } from './world.js';

/** Enough dots to show a pattern, and few enough for a small file. */
const SCATTERED = 256;
const SCATTER_YEAR = 20;
const CURVE_YEARS = 5;

export function planValidation(
  scope: Scope,
  { parameters, ...market }: MarketSettings,
  model: Ref<MarketModel>,
  history: Ref<History>,
): void {
  const settings = { fitted: parameters ? undefined : market };
  const checked = scope.add('report/validation', scope.at('report', 'model against its history'), settings, {
    model,
    history,
  });
  if (!parameters) scope.publish('diagnostics', checked('diagnostics'));
  scope.publish('moments', checked('moments'));
}

export function planYieldCurves(scope: Scope, { market }: Study, { model, horizon }: World): void {
  const factors = market && offerOf(market).curve?.factors;
  if (!model || !factors) return;
  const years = Math.min(CURVE_YEARS, Math.ceil(horizon.periods / horizon.periodsPerYear));
  scope.publish(
    'yield_curves',
    scope.add('report/yield-curves', scope.at('report', 'yield curves'), { years, factors }, { model })('rows'),
  );
}

/** The tables that explain the strategies. `policy` is the solution, where it can be followed along paths. */
export function planInsights(scope: Scope, study: Study, evaluation: Evaluation, policy?: Subject): void {
  const samples = samplesOf(evaluation.world);
  // A policy on a tree is judged there, and warnings about these paths would not be about it.
  if (policy || !study.optimize) for (const sample of samples) planOutcomes(scope, study, evaluation, sample, policy);
  planFloors(scope, evaluation);
  planRiskyShare(scope, study, evaluation, samples[samples.length - 1], policy);
}

function planOutcomes(scope: Scope, study: Study, evaluation: Evaluation, sample: Sample, policy?: Subject): void {
  const grids = [...new Set([...evaluation.grids, ...(policy?.grids ?? [])])];
  const names = grids.flatMap(({ strategies }) => strategies.map(({ name }) => name));
  const { leastMean } = goalOf(study);
  const found = scope.add(
    'report/outcomes',
    scope.at('report', `distribution of the surplus, ${sample} sample`),
    { sample, scenarios: evaluation.world.counts[sample], names, leastMean, ...riskSettingsOf(study) },
    {
      outcomes: evaluation.outcomes(sample, grids),
      weights: policy?.weights,
      training: evaluation.grids.map((grid) => evaluation.risk('train', 'evaluate', subjectOf(grid))),
      funding: evaluation.balance.funding,
    },
  );
  for (const table of ['distribution', 'convergence', 'notes'] as const) scope.publish(table, found(table));
  if (policy && evaluation.grids.length > 0) scope.publish('gain', found('gain'));
}

function planFloors(scope: Scope, evaluation: Evaluation): void {
  const all = evaluation.strategies.flatMap(({ settings }) => (settings.type === 'cppi' ? settings.floor_rate : []));
  const { outlook } = evaluation.briefing(evaluation.grids);
  if (!outlook) return;
  const settings = {
    rates: [...new Set(all)].sort((a, b) => a - b),
    periodsPerYear: evaluation.world.horizon.periodsPerYear,
  };
  scope.publish('floors', scope.add('report/floors', scope.at('report', 'CPPI floors'), settings, { outlook })('rows'));
}

function planRiskyShare(
  scope: Scope,
  { report }: Study,
  evaluation: Evaluation,
  sample: Sample,
  policy?: Subject,
): void {
  const { strategies, grids, world } = evaluation;
  const heldIn = (sleeve: 'safe' | 'risky') =>
    strategies.flatMap(({ settings }) =>
      'risky' in settings ? Object.keys(settings[sleeve]).filter((asset) => settings[sleeve][asset] !== 0) : [],
    );
  const risky = world.assets.filter((asset) => heldIn('risky').includes(asset) && !heldIn('safe').includes(asset));
  if (risky.length === 0 || (!policy?.weights && report.strategies.length === 0)) return;
  const { periods, periodsPerYear } = world.horizon;
  const projections = [...world.chunks(sample)]
    .filter(({ chunk }) => chunk.first < SCATTERED)
    .map(evaluation.projection(grids));
  const [{ settings, inputs }] = projections;
  const { fund, briefing } = inputs;
  const period = Math.min(SCATTER_YEAR * periodsPerYear, Math.floor(periods / 2));
  const shares = scope.add(
    'report/risky-share',
    scope.at('report', 'risky share against wealth'),
    {
      ...settings,
      names: strategies.map(({ name }) => name),
      followed: report.strategies,
      risky,
      period,
      scenarios: SCATTERED,
    },
    { fund, briefing, chunks: projections.map((own) => own.inputs.scenarios), weights: policy?.weights },
  );
  scope.publish('risky_share', shares('rows'));
}
