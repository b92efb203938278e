import { type Linear, minus, plus, times, total } from '../../numerics/lp-model.js';
import { lpText } from '../../numerics/lp-text.js';
import { nodesOf } from '../trees/tree.js';
import { Ledger } from './ledger.js';
import { horizonOf, type TreeProblem } from './problem.js';
import { boundRows, budgetRows, drawdownRows, inventoryRows, meanRow, turnoverRows } from './rows.js';

/** Adds every constraint of the ledger's problem. Gives each decision's budget row. */
export function constrain(ledger: Ledger): number[] {
  const { mean, drawdown, turnover } = ledger.problem.limits;
  inventoryRows(ledger);
  const budgets = budgetRows(ledger);
  boundRows(ledger);
  if (turnover !== undefined) turnoverRows(ledger, turnover);
  if (drawdown !== undefined) drawdownRows(ledger, ledger.money(drawdown));
  if (mean !== undefined) meanRow(ledger, mean);
  return budgets;
}

/** VaR + E[max(loss - VaR, 0)] / (1 - confidence), whose least value is the CVaR (Rockafellar and Uryasev 2000). */
function cvarObjective(ledger: Ledger): Linear {
  const { model, problem } = ledger;
  const valueAtRisk = model.column('value_at_risk', -Infinity);
  const tail = nodesOf(horizonOf(problem)).map((leaf) => {
    const excess = model.column(ledger.name('excess_loss', leaf));
    model.atLeast(ledger.name('tail', leaf), plus(excess, valueAtRisk), times(-1, ledger.shareholderValue(leaf)));
    return times(problem.probability[leaf] / (1 - problem.settings.confidence), excess);
  });
  return plus(valueAtRisk, total(tail));
}

/** The weighted expected shortfalls, less weighted mean terminal wealth. */
function targetsObjective(ledger: Ledger, wealthWeight: number): Linear {
  const { model, problem } = ledger;
  const penalties = problem.targets.flatMap(({ stage, level, weight }, i) =>
    (weight > 0 ? nodesOf(problem.stages[stage]) : []).map((node) => {
      const shortfall = model.column(ledger.name(`shortfall.${i + 1}`, node));
      const reached = plus(ledger.wealthBeforeClaim(node), shortfall);
      model.atLeast(ledger.name(`target.${i + 1}`, node), reached, ledger.money(level));
      return times(weight * problem.probability[node], shortfall);
    }),
  );
  return minus(total(penalties), times(wealthWeight, ledger.meanAtHorizon('wealth')));
}

interface Programme {
  ledger: Ledger;
  /** To be minimised. */
  objective: Linear;
  /** The amount of the published objective for which 1 of `objective` stands. Negative where that is maximised. */
  worth: number;
}

export function programmeOf(problem: TreeProblem): Programme {
  const { settings, targets, unit } = problem;
  const ledger = new Ledger(problem);
  constrain(ledger);
  if (settings.objective === 'cvar') return { ledger, objective: cvarObjective(ledger), worth: unit };
  const weights = targets.reduce((all, { weight }) => all + weight, settings.terminal_wealth_weight);
  const objective = times(1 / weights, targetsObjective(ledger, settings.terminal_wealth_weight));
  return { ledger, objective, worth: -weights * unit };
}

export function programmeText(problem: TreeProblem): string {
  const { ledger, objective, worth } = programmeOf(problem);
  return lpText(ledger.model, objective, [
    `Keelson's multistage programme, with the ${problem.settings.objective} objective. A name ends with its node.`,
    `Money is in units of ${problem.unit}.`,
    `The published objective is this one times ${worth}.`,
  ]);
}
