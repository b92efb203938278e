import { listed, suggest } from '../errors.js';
import { MONTHS_IN, monthOf, periodEnd } from './calendar.js';
import { type FactorKind, factorNames, observedFactors } from './factors.js';
import type { LiabilitySettings } from './liabilities.js';
import type { Study } from './study.js';

export type Path = (string | number)[];

/** A fault in a study, at a key. The message gives the cause and the remedy. */
export interface Problem {
  path: Path;
  message: string;
}

export function* unknown(path: Path, name: string, known: readonly string[], what: string): Iterable<Problem> {
  if (!known.includes(name)) yield { path, message: `"${name}" is not ${what}. ${suggest(name, known)}` };
}

export function* unknownKeys(path: Path, record: object, known: readonly string[], what: string): Iterable<Problem> {
  for (const key of Object.keys(record)) yield* unknown([...path, key], key, known, what);
}

/** What is wrong between the sections that describe the market and the liabilities. */
export function* marketProblems(study: Study): Iterable<Problem> {
  yield* missingSections(study);
  yield* historyProblems(study);
  const { market, history, stress } = study;
  if (!market) return;

  const factors = factorNames(market);
  for (const { name, key = [] } of observedFactors(market)) {
    const path = ['market', ...key];
    if (history) yield* unknown(path, name, Object.keys(history.series), 'one of history.series');
    if (factors.indexOf(name) < factors.lastIndexOf(name) || RESERVED_FACTORS.includes(name)) {
      yield { path, message: `the name "${name}" is taken. Give this factor a series of another name.` };
    }
  }
  const ofKind = (kind: FactorKind) => [factorNames(market, kind), `one of the market's ${KINDS[kind]}`] as const;
  yield* unknownKeys(['market', 'views'], market.views, factors, "one of the market's factors");
  for (const [name, asset] of Object.entries(study.assets)) {
    if ('rate' in asset) yield* unknown(['assets', name, 'rate'], asset.rate, ...ofKind('rate'));
    if ('yield' in asset) yield* unknown(['assets', name, 'yield'], asset.yield, ...ofKind('rate'));
    if ('index' in asset) yield* unknown(['assets', name, 'index'], asset.index, ...ofKind('index'));
  }
  function* basisProblems(path: Path, { indexation, valuation }: LiabilitySettings) {
    for (const [key, basket] of Object.entries(indexation)) {
      yield* unknownKeys([...path, 'indexation', key], basket, ...ofKind('index'));
    }
    yield* unknownKeys([...path, 'valuation', 'growth'], valuation.growth, ...ofKind('index'));
    if (typeof valuation.rate !== 'string') return;
    yield* unknown([...path, 'valuation', 'rate'], valuation.rate, ...ofKind('rate'));
  }
  if (study.liabilities) yield* basisProblems(['liabilities'], study.liabilities);
  if (study.backtest?.liabilities) yield* basisProblems(['backtest', 'liabilities'], study.backtest.liabilities);
  if (!stress) return;
  yield* unknownKeys(['stress', 'rates'], stress.rates, ...ofKind('rate'));
  yield* unknownKeys(['stress', 'indices'], stress.indices, ...ofKind('index'));
}

const KINDS = { rate: 'rates', index: 'indices' };
const RESERVED_FACTORS = ['model', 'none', 'claim', 'liability_value', 'wealth', 'funding_ratio'];

const NEEDS: Partial<Record<keyof Study, (keyof Study)[]>> = {
  assets: ['market'],
  liabilities: ['market', 'scenarios'],
  strategies: ['scenarios', 'fund'],
  optimize: ['strategies'],
  stress: ['market', 'optimize'],
  backtest: ['history', 'market', 'optimize'],
};

function* missingSections(study: Study): Iterable<Problem> {
  const has = (section: keyof Study) => Object.keys(study[section] ?? {}).length > 0;
  const { market, scenarios } = study;
  if (scenarios?.file) {
    for (const section of (['market', 'assets', 'liabilities', 'stress', 'backtest'] as const).filter(has)) {
      const message =
        'scenarios.file holds the returns and the claims, so this section has no use. Remove one of them.';
      yield { path: [section], message };
    }
  }
  for (const [section, needs] of Object.entries(NEEDS)) {
    const absent = needs.filter((need) => !has(need));
    if (!has(section as keyof Study) || absent.length === 0) continue;
    yield { path: [section], message: `this section needs ${listed(absent)}. Add what is missing, or remove it.` };
  }
  if (market && !study.history && !market.parameters) {
    yield {
      path: ['market'],
      message: 'there is nothing to estimate it from. Add history, or give market.parameters.',
    };
  }
  if (scenarios && !scenarios.file) {
    if (!market) yield { path: ['scenarios'], message: 'nothing generates them. Add market, or give scenarios.file.' };
    if (!scenarios.years) yield { path: ['scenarios'], message: 'the horizon is missing. Add `years`.' };
    if (has('strategies') && !has('assets')) {
      yield { path: ['strategies'], message: 'there is nothing to invest in. Add assets.' };
    }
  }
  if (scenarios?.test === 1)
    yield { path: ['scenarios', 'test'], message: 'one scenario is no sample. Give 0, or more.' };
  if (!study.history && !market && !scenarios) {
    yield { path: [], message: 'the study has nothing to run. Add history, market or scenarios.' };
  }
  if (study.stress && study.backtest) {
    yield {
      path: ['stress'],
      message: 'a stress hits today and a backtest runs in the past. Put the stress in a case.',
    };
  }
  if (study.stress?.mortality && !study.liabilities) {
    yield { path: ['stress', 'mortality'], message: 'there are no liabilities to stress. Add them, or remove this.' };
  }
}

function* historyProblems({ history, as_of, scenarios, backtest }: Study): Iterable<Problem> {
  if (!history) return;
  const { frequency } = history;
  for (const [name, series] of Object.entries(history.series)) {
    if (series.file ?? history.file) continue;
    yield {
      path: ['history', 'series', name],
      message: 'no file holds this series. Give it a `file`, or set history.file.',
    };
  }
  const dates = [
    { path: ['as_of'], date: as_of },
    { path: ['backtest', 'from'], date: backtest?.from },
  ];
  for (const { path, date } of dates) {
    if (!date || periodEnd(monthOf(date), frequency) === monthOf(date)) continue;
    yield { path, message: `the history is quarterly, and ${date} ends no quarter. Give a quarter's last month.` };
  }
  const steps = [
    { path: ['scenarios', 'step'], step: scenarios?.file ? undefined : scenarios?.step },
    { path: ['backtest', 'every'], step: backtest?.every },
  ];
  for (const { path, step } of steps) {
    if (!step || MONTHS_IN[step] >= MONTHS_IN[frequency]) continue;
    yield { path, message: `a ${step} is shorter than the history's ${frequency}. Choose ${frequency} or year.` };
  }
}
