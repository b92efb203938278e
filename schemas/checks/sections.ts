import { listed } from '../../errors.js';
import { MONTHS_IN, monthOf, periodEnd } from '../calendar.js';
import { hasFile } from '../history.js';
import type { Problem } from '../problems.js';
import type { Study } from '../study.js';

const NEEDS: Partial<Record<keyof Study, (keyof Study)[]>> = {
  assets: ['market'],
  liabilities: ['scenarios'],
  strategies: ['scenarios', 'fund'],
  optimize: ['scenarios', 'fund'],
  stress: ['market', 'optimize'],
  backtest: ['history', 'market', 'optimize'],
};

/** Sections that need another, or rule it out. */
export function* missingSections(study: Study): Iterable<Problem> {
  const has = (section: keyof Study) => Object.keys(study[section] ?? {}).length > 0;
  const { market, scenarios } = study;
  if (scenarios?.file) {
    for (const section of (['market', 'assets'] as const).filter(has)) {
      const message = 'scenarios.file holds the returns, so this section has no use. Remove one of them.';
      yield { path: [section], message };
    }
  }
  const imported = scenarios?.file ? 'scenarios.file' : study.tree?.file && 'tree.file';
  for (const [section, needs] of Object.entries(NEEDS)) {
    if (imported && needs.includes('market')) {
      const message = `a ${section} needs a market model, and ${imported} has none. Remove one of them.`;
      if (section !== 'assets' && has(section as keyof Study)) yield { path: [section], message };
      continue;
    }
    const absent = needs.filter((need) => !has(need) && !(need === 'scenarios' && study.tree));
    if (!has(section as keyof Study) || absent.length === 0) continue;
    yield { path: [section], message: `this section needs ${listed(absent)}. Add what is missing, or remove it.` };
  }
  if (study.optimize?.method === 'fund-of-funds' && !has('strategies')) {
    yield { path: ['optimize'], message: 'this section needs strategies. Add what is missing, or remove it.' };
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
    if ((has('strategies') || has('optimize')) && !has('assets')) {
      yield {
        path: [has('strategies') ? 'strategies' : 'optimize'],
        message: 'there is nothing to invest in. Add assets.',
      };
    }
  }
  if (scenarios?.test === 1)
    yield { path: ['scenarios', 'test'], message: 'one scenario is no sample. Give 0, or more.' };
  if (!study.history && !market && !scenarios && !study.tree) {
    yield { path: [], message: 'the study has nothing to run. Add history, market or scenarios.' };
  }
  if (study.stress && study.backtest) {
    yield {
      path: ['stress'],
      message: 'a stress hits today and a backtest runs in the past. Put the stress in a case.',
    };
  }
  if (study.stress?.mortality && !study.liabilities?.members) {
    yield {
      path: ['stress', 'mortality'],
      message: 'only members have a mortality to stress. Add liabilities.members, or remove this.',
    };
  }
}

export function* historyProblems({ history, as_of, scenarios, backtest }: Study): Iterable<Problem> {
  if (!history) return;
  const { frequency } = history;
  for (const [name, series] of Object.entries(history.series)) {
    if (history.file || hasFile(series)) continue;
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
