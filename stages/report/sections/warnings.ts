import { listed } from '../../../errors.js';
import { OPTIMAL } from '../../../schemas/grid.js';
import { distinct } from '../page/charts.js';
import { type Edition, objectiveName } from '../page/edition.js';
import { amount, count, finePercent } from '../page/format.js';
import { type Content, html, list, paragraph } from '../page/html.js';
import { BOUND } from './tree.js';

const SIGNIFICANCE = 0.05;
/** A smaller move in a holding is no other decision. */
const LEAST_MOVE = 0.01;

/** What the run warned of, what the later sections hold against the model, and the study's own caveats. */
export function warnings(edition: Edition, varied: Edition, technical: string[]): Content {
  const items = [
    ...edition.warnings.filter((message) => !technical.includes(message)),
    technical.length > 0 &&
      'The history does not settle every part of the market model. The section on model validation says which.',
    failures(edition),
    optimism(edition),
    stability(varied, edition),
    limits(edition),
    calmness(edition),
    miscalibration(edition),
    ...edition.report.caveats,
  ].filter(Boolean);
  return html`<div class="warnings"><h3>Warnings and limits</h3>${list(items) || paragraph('The run raised no warning.')}</div>`;
}

function failures(edition: Edition): Content {
  const dates = distinct(edition.rows('notes').flatMap(({ kind, date }) => (kind === 'failure' ? [date] : [])));
  return (
    dates.length > 0 &&
    `The backtest could not decide on ${dates.length} of its dates, and kept its previous allocation.`
  );
}

function optimism(edition: Edition): Content {
  const excess = edition.risk(OPTIMAL, 'optimism')?.value ?? 0;
  return (
    excess > 0.001 && `The tree flatters the policy's return by ${finePercent(excess)} a year, against fresh draws.`
  );
}

/** A tree's figures have no standard errors, so other trees are all that shows their uncertainty. */
function stability(edition: Edition, lead: Edition): Content {
  const rows = edition.rows('stability');
  const trees = distinct(rows.map(({ branching, seed }) => `${branching} ${seed}`)).length;
  if (trees < 2) return undefined;
  const objectives = rows.map(({ objective }) => objective);
  const moves = distinct(rows.map(({ asset }) => asset)).map((name) => {
    const weights = rows.flatMap(({ asset, weight }) => (asset === name ? weight : []));
    return Math.max(...weights) - Math.min(...weights);
  });
  const move = Math.max(...moves);
  const decision =
    move < LEAST_MOVE ? "today's allocation holds" : `a holding moves by up to ${count(100 * move)} points`;
  return `${edition.titled(`Over ${trees} trees`, lead)}, the ${objectiveName(edition)} runs from ${amount(Math.min(...objectives))} to ${amount(Math.max(...objectives))}, and ${decision}.`;
}

function limits(edition: Edition): Content {
  const binding = edition
    .rows('constraints')
    .filter((row) => row.stage === 0 && row.binding_probability > 0 && row.limit !== 0)
    .flatMap(({ constraint }) => BOUND.exec(constraint)?.[1] ?? []);
  return (
    binding.length > 0 && `The mandate's limits, not the model, set today's share of ${listed(distinct(binding))}.`
  );
}

function calmness(edition: Edition): Content {
  const calm = edition
    .rows('moments')
    .filter(({ measure, historical, upper }) => measure === 'sd' && historical > upper);
  return (
    calm.length > 0 &&
    `The model is calmer than history for ${listed(calm.map(({ factor }) => factor))}, so it may understate the risk.`
  );
}

function miscalibration(edition: Edition): Content {
  const missed = edition
    .rows('coverage')
    .filter(({ p_value, inside, forecasts, interval }) => p_value < SIGNIFICANCE && inside < interval * forecasts);
  return (
    missed.length > 0 &&
    `In the backtest, ${listed(missed.map(({ variable }) => variable))} left the forecast range more often than chance explains.`
  );
}
