import { attempted, type Outputs, type Wired } from '../../engine/graph.js';
import type { Variable } from '../../finance/variables.js';
import { DEFAULT_BACKTEST_SCENARIOS } from '../../schemas/backtest.js';
import { formatMonth, MONTHS_IN, type Month, monthOf } from '../../schemas/calendar.js';
import { factorNames, observedFactors } from '../../schemas/factors.js';
import { borrowingAsset } from '../../schemas/holdings.js';
import { recordOf } from '../../schemas/records.js';
import { DEFAULT_TRAINING_SCENARIOS } from '../../schemas/scenarios.js';
import type { NamedStrategy } from '../../schemas/strategies.js';
import type trade from '../backtest/trade.js';
import type { Case } from '../study/load.js';
import { planBalance } from './balance.js';
import { Evaluation } from './evaluation.js';
import { hindsightIn } from './hindsight.js';
import { type PlannedHistory, planFit, planSchedule, planSlices } from './inputs.js';
import { planSolution } from './optimizers.js';
import type { Scope } from './scope.js';
import { simulatedWorld } from './simulated.js';
import type { Solution } from './solution.js';
import { basisSettings, type StudyWith } from './world.js';

type Backtested = StudyWith<'backtest' | 'market' | 'scenarios' | 'fund' | 'optimize'>;

/** Runs the study at each date on what was known then, and carries one fund through what came next. */
export function planBacktest(scope: Scope, today: Backtested, history: PlannedHistory, reject: Case['reject']): void {
  const study = asBacktested(today);
  const { backtest, market, liabilities, assets } = study;
  const { from } = backtest;
  const dates = datesOf(study, history, reject);
  const shared = scope.aside('backtest');
  const sliceAt = planSlices(shared, market, history, dates);
  // Today's liabilities keep their own dates, so that they fall due as long after the start as they do after today.
  const schedule = backtest.liabilities
    ? planSchedule(scope.within('backtest'), backtest.liabilities, from)
    : liabilities && planSchedule(shared, liabilities, formatMonth(history.last));
  const indices = factorNames(market, 'index');
  const basis = basisSettings(study);
  const borrow = borrowingAsset(study, Object.keys(assets));
  let last: { since: string; traded: Outputs<Awaited<ReturnType<typeof trade>>> } | undefined;

  const planned = dates.map((date) => {
    const name = `backtest ${formatMonth(date)}`;
    // A date may fail and keep the previous allocation, but the first has none to keep.
    const [books, attempt] = [scope.aside(name), scope.aside(name, last !== undefined)];
    const slice = sliceAt(date);
    const remaining =
      schedule &&
      basis &&
      books.add(
        'backtest/roll',
        books.at('backtest', 'remaining pensions'),
        { from, indexation: basis.indexation },
        { history: slice, schedule },
      )('schedule');
    const held =
      last &&
      books.add(
        'backtest/hold',
        books.at('backtest', 'realised returns'),
        { from, since: last.since, assets, borrow, liabilities: basis },
        { trades: last.traded('trades'), model: last.traded('model'), history: slice, schedule },
      );

    const fit = planFit(attempt, market, { history: slice, date });
    const world = simulatedWorld(attempt, study, fit('model'), remaining);
    const balance = planBalance(attempt, study, world, held?.('fund'));
    const evaluation = new Evaluation(attempt, study, world, balance);
    const solution = planSolution(attempt, study, evaluation);
    const compare = comparedIn(study, evaluation);
    const { outlook, twoFunds } = evaluation.briefing([{ label: name, strategies: compare }]);

    const horizon = { ...world.horizon, elapsed: (date - dates[0]) / 12 };
    const traded = books.add(
      'backtest/trade',
      books.at('backtest', 'trades'),
      { compare, horizon, rules: evaluation.rules, liabilities: basis },
      {
        history: slice,
        schedule: remaining,
        fund: balance.fund,
        accounts: held?.('accounts'),
        fallback: last?.traded('fallback'),
        model: attempted(fit('model')),
        briefing: { outlook: outlook && attempted(outlook), twoFunds: twoFunds && attempted(twoFunds) },
        allocation: attempted(solution.allocation),
      },
    );
    last = { since: formatMonth(date), traded };
    const forecast = attempted(planForecast(attempt, market, evaluation, solution));
    return { date, solution, entry: traded('entry'), warnings: attempted(fit('notes')), forecast };
  });

  const record = scope.add(
    'backtest/record',
    scope.at('backtest', 'record of the backtest'),
    { every: backtest.every, hindsight: hindsightIn(today) },
    { entries: planned.map(({ entry }) => entry), warnings: planned.map(({ warnings }) => warnings) },
  );
  const final = dates[dates.length - 1];
  const due = planned.filter(({ date }) => date + 12 <= final);
  const forecasts = Object.fromEntries(due.map(({ date, forecast }) => [formatMonth(date), forecast]));
  const inputs = { forecasts, history: sliceAt(final), backtest: record('rows') };
  const calibration = scope.add('backtest/calibration', scope.at('backtest', 'calibration'), { from, indices }, inputs);
  scope.publish('backtest', record('rows'));
  scope.publish('backtest_allocation', record('allocations'));
  scope.publish('backtest_summary', record('summary'));
  scope.publish('notes', record('notes'));
  scope.publish('calibration', calibration('rows'));
  scope.publish('coverage', calibration('coverage'));
  const { onTree } = planned[0].solution;
  if (!onTree) return;
  const foreseen = { tree: onTree.tree, policy: onTree.policy, backtest: record('rows') };
  const place = scope.at('backtest', "the first date's forecast");
  scope.publish('backtest_forecast', scope.add('backtest/tree-forecast', place, { from }, foreseen)('rows'));
}

/** The study that each date runs. */
function asBacktested(study: Backtested): Backtested {
  const { backtest, scenarios, fund } = study;
  const train =
    backtest.scenarios ?? Math.min(scenarios.train ?? DEFAULT_TRAINING_SCENARIOS, DEFAULT_BACKTEST_SCENARIOS);
  return {
    ...study,
    scenarios: { ...scenarios, train, test: 0 },
    fund:
      backtest.capital === undefined
        ? fund
        : { ...fund, capital: backtest.capital, holdings: {}, funding_ratio: undefined },
    liabilities: backtest.liabilities ?? study.liabilities,
  };
}

function datesOf({ backtest }: Backtested, { first, last }: PlannedHistory, reject: Case['reject']): Month[] {
  const [from, step] = [monthOf(backtest.from), MONTHS_IN[backtest.every]];
  if (from < first || from > last) {
    const message = `the history runs from ${formatMonth(first)} to ${formatMonth(last)}. Start the backtest within it.`;
    throw reject([{ path: ['backtest', 'from'], message }]);
  }
  return Array.from({ length: Math.floor((last - from) / step) + 1 }, (_, i) => from + i * step);
}

/** Those that the backtest lists, or else those that the study gave a name. */
function comparedIn({ backtest: { compare }, strategies }: Backtested, { grids }: Evaluation): NamedStrategy[] {
  return grids.flatMap((grid, i) =>
    grid.strategies.filter(({ name }) => (compare ? compare.includes(name) : strategies[i].name !== undefined)),
  );
}

function planForecast(scope: Scope, market: Backtested['market'], evaluation: Evaluation, { policy }: Solution) {
  const { world } = evaluation;
  const chunks = [...world.chunks('train')];
  const observed = observedFactors(market).map(({ name }) => name);
  const variables = recordOf<Wired<Variable>>(observed, (factor) => ({
    chunks: chunks.map(({ factors }) => factors[factor]),
  }));
  if (world.valuation) {
    variables.funding_ratio = {
      chunks: chunks.map((chunk) => evaluation.wealth(policy, chunk, 'backtest')),
      denominator: chunks.flatMap(({ liability }) => liability ?? []),
    };
  }
  const settings = { periodsPerYear: world.horizon.periodsPerYear, indices: world.indices };
  return scope.add('backtest/forecast', scope.at('backtest', 'forecast for a year on'), settings, { variables })(
    'forecast',
  );
}
