import { listed } from '../../../errors.js';
import { OPTIMAL } from '../../../schemas/grid.js';
import { allocationChart, distinct } from '../page/charts.js';
import { type Edition, objectiveName } from '../page/edition.js';
import { amount, type Estimate, finePercent, level, percent, withError, years } from '../page/format.js';
import { type Content, html, isEmpty, list, paragraph, type Section } from '../page/html.js';

export function recommendation(edition: Edition, caveats: string[]): Section {
  const { subject } = edition;
  const tiles = [funding(edition), ...(subject ? [...deficit(edition, subject), gain(edition)] : [])];
  const bar = allocationChart(
    { title: 'Allocation today', source: 'allocation' },
    [{ name: subject ?? '', holdings: edition.allocation }],
    edition.assetColour,
  );
  return {
    title: subject === OPTIMAL ? 'Recommendation' : 'Summary',
    body: [
      html`<p class="lead">${advice(edition)}</p>`,
      !isEmpty(tiles) && html`<div class="tiles">${tiles}</div>`,
      subject && html`<p class="small">${basis(edition)}</p>`,
      html`<div class="grid">${bar}${warnings(edition, caveats)}</div>`,
    ],
  };
}

function advice(edition: Edition): Content {
  const { subject, facts } = edition;
  if (!subject) return 'This study judges no strategy, so it recommends none. What it found is below.';
  const held = edition.allocation
    .filter(({ weight }) => Math.abs(weight) >= 0.0005)
    .sort((a, b) => b.weight - a.weight);
  const mix = html`<strong>${listed(held.map(({ asset, weight }) => `${percent(weight)} in ${asset}`))}</strong>`;
  if (subject !== OPTIMAL)
    return html`Nothing was optimised. Of the study's strategies, ${subject} has the lowest ${edition.cvarName}. It starts with ${mix}.`;
  const funds = edition.rows('weights').filter(({ weight }) => weight !== 0);
  const how = {
    'fund-of-funds': `That is today's holding of the blend of strategies with the lowest ${objectiveName(edition)}, which uses ${funds.length} of the ${edition.rows('weights').length} on offer.`,
    'surplus-frontier':
      'Rebalance to it each period: it is the fixed mix with the steadiest surplus that meets the mandate.',
    multistage: 'That is the first decision of a policy which adapts at each later stage.',
  }[facts.method ?? ''];
  return html`Hold ${mix}. ${how}${held.some(({ weight }) => weight < 0) && ' A negative share is borrowed, or sold short.'}`;
}

function tile(id: string, title: string, estimate: Estimate | undefined, format: typeof amount, note: string): Content {
  if (!estimate) return undefined;
  const [value, error] = withError(estimate, format).split(' ± ');
  const margin = error && html` <span class="error">± ${error}</span>`;
  return html`<div class="tile" id="headline-${id}"><h3>${title}</h3><data value="${estimate.value}">${value}</data>${margin}<p class="small">${note}</p></div>`;
}

function funding(edition: Edition): Content {
  const today = edition.rows('funding').at(0);
  if (!today) return undefined;
  const { wealth, liability_value, funding_ratio } = today;
  if (funding_ratio === null)
    return tile(
      'wealth',
      'Wealth',
      { value: wealth, std_error: null },
      amount,
      'Today, with no liability value to set against it.',
    );
  const note = `Today: wealth of ${amount(wealth)} against liabilities of ${amount(liability_value)}.`;
  return tile('funding_ratio', 'Funding ratio', { value: funding_ratio, std_error: null }, percent, note);
}

function deficit(edition: Edition, subject: string): Content[] {
  const measure = (name: string, title: string, format: typeof amount, note: string) =>
    tile(name, title, edition.risk(subject, name), format, note);
  const occurs = Boolean(edition.risk(subject, 'deficit_probability')?.value);
  const isGain = (edition.risk(subject, 'cvar')?.value ?? 0) < 0;
  const tail = `The mean loss in the worst ${level(1 - edition.facts.confidence)} of scenarios.`;
  return [
    measure(
      'deficit_probability',
      'Chance of a deficit',
      finePercent,
      occurs
        ? 'That the fund ends owing more than it has.'
        : 'No scenario ends in deficit, which does not rule one out.',
    ),
    occurs && measure('conditional_shortfall', 'Size of a deficit', amount, 'The mean deficit, where there is one.'),
    measure('cvar', edition.cvarName, amount, isGain ? `${tail} Negative is a surplus.` : tail),
  ];
}

/** On a tree every scenario is counted, so the difference has no sampling error to report. */
function gainOnTree(edition: Edition): (Estimate & { rival: string }) | undefined {
  const [rival] = edition.ranking;
  const [own, other] = [OPTIMAL, rival].map((strategy) => edition.risk(strategy, 'objective'));
  const sign = edition.facts.objective === 'targets' ? -1 : 1;
  return own && other && { rival, value: sign * (other.value - own.value), std_error: null };
}

function gain(edition: Edition): Content {
  const { sample } = edition;
  const found = sample === 'tree' ? gainOnTree(edition) : edition.rows('gain').find((row) => row.sample === sample);
  if (!found) return undefined;
  const { rival, value, std_error } = found;
  if (rival === edition.sole)
    return tile('gain', 'Gain by optimising', found, amount, `No blend beats ${rival} alone.`);
  const noise = std_error !== null && Math.abs(value) <= 2 * std_error;
  const verdict =
    sample === 'tree'
      ? ' A fixed mix is not held to the constraints.'
      : noise
        ? ' Too small to tell from noise.'
        : value < 0
          ? ' Negative: that strategy does better.'
          : '';
  return tile(
    'gain',
    'Gain by optimising',
    found,
    amount,
    `In ${edition.facts.objective === 'targets' ? 'the objective' : objectiveName(edition)}, over ${rival}, the best single strategy${edition.facts.method === 'surplus-frontier' ? ' that reaches the required mean' : ''}.${verdict}`,
  );
}

function basis({ sample, facts, scenarios, horizon }: Edition): string {
  const money = facts.discounted ? 'in present value' : "in that date's money, not discounted";
  const outcomes = `Deficits and losses are ${horizon ? `after ${years(horizon)}` : 'at the horizon'}, ${money}, on ${scenarios}`;
  if (sample === 'tree') return `${outcomes}. The policy was chosen on the same scenarios, which flatters it.`;
  const seen =
    sample === 'test' ? ', which played no part in the choice' : '. The choice was made on them, which flatters it';
  return `${outcomes}${seen}. ± is one standard error of the simulation; it leaves out the chance that the model is wrong.`;
}

function warnings(edition: Edition, caveats: string[]): Content {
  const notes = edition.rows('notes');
  const failures = distinct(notes.filter(({ kind }) => kind === 'failure').map(({ date }) => date)).length;
  const optimism = edition.risk(OPTIMAL, 'optimism')?.value ?? 0;
  const items = [
    ...edition.warnings,
    ...(failures > 0
      ? [`The backtest could not decide on ${failures} of its dates, and kept its previous allocation.`]
      : []),
    ...(optimism > 0.001
      ? [`The tree flatters the policy's return by ${finePercent(optimism)} a year, against fresh draws.`]
      : []),
    ...caveats,
  ];
  return html`<div class="warnings"><h3>Warnings and limits</h3>${list(items) || paragraph('The run raised no warning.')}</div>`;
}
