import { listed } from '../../../errors.js';
import { OPTIMAL } from '../../../schemas/grid.js';
import { signOf } from '../../evaluate/ranking.js';
import { allocationChart } from '../page/charts.js';
import { type Edition, objectiveMeaning, objectiveName } from '../page/edition.js';
import { amount, type Estimate, exact, finePercent, level, percent, withError, years } from '../page/format.js';
import { type Content, html, isEmpty, type Section } from '../page/html.js';
import { warnings } from './warnings.js';

/** From here on, interest and inflation make an undiscounted amount dwarf today's. */
const DISTANT_YEARS = 20;
const MOST_NAMED = 3;

/** `varied` is the case that was also solved on other trees. `technical` are the estimator's warnings. */
export function recommendation(edition: Edition, varied: Edition, technical: string[] = []): Section {
  const { subject } = edition;
  const tiles = [funding(edition), ...(subject ? [...deficit(edition, subject), gain(edition)] : [])];
  const bar = allocationChart(
    {
      title: 'Allocation today',
      reading: "Each asset's share of the fund, once today's trades are made.",
      source: 'allocation',
    },
    [{ name: subject ?? '', holdings: edition.allocation }],
    edition.assetColour,
  );
  return {
    title: subject === OPTIMAL ? 'Recommendation' : 'Summary',
    body: [
      html`<p class="lead">${advice(edition)}</p>`,
      !isEmpty(tiles) && html`<div class="tiles">${tiles}</div>`,
      subject &&
        html`<p class="small">${[basis(edition), scale(edition, subject), objectiveMeaning(edition)].filter(Boolean).join(' ')}</p>`,
      html`<div class="grid brief">${bar}${warnings(edition, varied, technical)}</div>`,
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
  const how = {
    'fund-of-funds': blend(edition),
    'surplus-frontier': `Rebalance to it each ${edition.period}: it is the fixed mix with the steadiest surplus${facts.leastMean === undefined ? '' : ` among those with a mean surplus of at least ${amount(facts.leastMean)}`}.`,
    multistage:
      'That is the first decision of a policy which adapts at each later stage, and the figures assume that it does.',
  }[facts.method ?? ''];
  return html`Hold ${mix}. ${how}${held.some(({ weight }) => weight < 0) && ' A negative share is borrowed, or sold short.'}`;
}

function blend(edition: Edition): string {
  const offered = edition.rows('weights');
  const funds = offered.filter(({ weight }) => weight !== 0).sort((a, b) => b.weight - a.weight);
  const named = listed(funds.map(({ strategy, weight }) => `${percent(weight)} ${strategy}`));
  const what = edition.sole ?? `a blend of ${funds.length > MOST_NAMED ? `${funds.length} strategies` : named}`;
  const isFixed = funds.every(({ strategy }) => ['fixed-mix', 'static-twin'].includes(edition.facts.types[strategy]));
  const followed = isFixed ? '' : ' Its holdings change over time, and the figures assume that it is followed.';
  return `That is today's holding of ${what}, which has the lowest ${objectiveName(edition)} that the mandate allows from the ${offered.length} strategies on offer.${followed}`;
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
  const { unit } = edition.report;
  if (funding_ratio === null)
    return tile(
      'wealth',
      'Wealth',
      { value: wealth, std_error: null },
      amount,
      'Today, with no liability value to set against it.',
    );
  const note = `Today${unit ? `, in ${unit}` : ''}: wealth of ${amount(wealth)} against liabilities of ${amount(liability_value)}.`;
  return tile('funding_ratio', 'Funding ratio', { value: funding_ratio, std_error: null }, percent, note);
}

/** A headline amount is quoted alone, so it carries its unit and its date. */
function inMoney({ report: { unit }, facts, horizon }: Edition, what: string): string {
  if (facts.discounted) return `${what}, in ${unit ? `${unit} of ` : ''}present value`;
  return horizon ? `${what}, in ${unit ?? 'money'} of year ${exact(horizon)}` : `${what}${unit ? `, in ${unit}` : ''}`;
}

function deficit(edition: Edition, subject: string): Content[] {
  const measure = (name: string, title: string, format: typeof amount, note: string) =>
    tile(name, title, edition.risk(subject, name), format, note);
  const occurs = Boolean(edition.risk(subject, 'deficit_probability')?.value);
  const isGain = (edition.risk(subject, 'cvar')?.value ?? 0) < 0;
  const tail = `${inMoney(edition, `The mean loss in the worst ${level(1 - edition.facts.confidence)} of scenarios`)}.`;
  return [
    measure(
      'deficit_probability',
      'Chance of a deficit',
      finePercent,
      occurs
        ? 'That the fund ends owing more than it has.'
        : 'No scenario ends in deficit, which does not rule one out.',
    ),
    occurs &&
      measure(
        'conditional_shortfall',
        'Size of a deficit',
        amount,
        `${inMoney(edition, 'The mean deficit, where there is one')}.`,
      ),
    measure('cvar', edition.cvarName, amount, isGain ? `${tail} Negative is a surplus.` : tail),
  ];
}

/** On a tree every scenario is counted, so the difference has no sampling error to report. */
function gainOnTree(edition: Edition): (Estimate & { rival: string }) | undefined {
  const [rival] = edition.ranking;
  const [own, other] = [OPTIMAL, rival].map((strategy) => edition.risk(strategy, 'objective'));
  return own && other && { rival, value: signOf(edition.facts) * (other.value - own.value), std_error: null };
}

function gain(edition: Edition): Content {
  const { sample } = edition;
  const found = sample === 'tree' ? gainOnTree(edition) : edition.rows('gain').find((row) => row.sample === sample);
  if (!found) return undefined;
  const { rival, value, std_error } = found;
  if (rival === edition.sole)
    return tile('gain', 'Gain by optimising', found, amount, `No blend beats “${rival}” alone.`);
  const noise = std_error !== null && Math.abs(value) <= 2 * std_error;
  const verdict =
    sample === 'tree'
      ? ' That one need not keep the constraints.'
      : noise
        ? ' Too small to tell from noise.'
        : value < 0
          ? ' Negative: that strategy does better.'
          : '';
  const better = edition.facts.objective === 'targets' ? 'A higher objective' : `Less ${objectiveName(edition)}`;
  // A rival may overshoot the required mean by far, and then much of its risk is paid for.
  const [own, other] = [OPTIMAL, rival].map((strategy) => amount(edition.risk(strategy, 'mean')?.value));
  const mean =
    edition.facts.leastMean === undefined ? '' : ` that reaches the mean (its own is ${other}, against ${own})`;
  const note = `${better} than “${rival}”, the best single strategy${mean}.${verdict}`;
  return tile('gain', 'Gain by optimising', found, amount, note);
}

function scale(edition: Edition, subject: string): string | undefined {
  if (edition.facts.discounted || (edition.horizon ?? 0) < DISTANT_YEARS) return undefined;
  const median = amount(edition.risk(subject, 'median')?.value);
  return `Amounts so far ahead are swollen by interest and inflation: set them against the median surplus then, ${median}, and not against today's wealth.`;
}

function basis({ sample, facts, scenarios, horizon }: Edition): string {
  const money = facts.discounted ? 'in present value' : "in that date's money, not discounted";
  const outcomes = `Deficits and losses are ${horizon ? `after ${years(horizon)}` : 'at the horizon'}, ${money}, on ${scenarios}`;
  if (sample === 'tree')
    return `${outcomes}. The policy was chosen on the same scenarios, which flatters it. A tree gives no standard errors, and another tree would give other figures.`;
  const seen =
    sample === 'test' ? ', which played no part in the choice' : '. The choice was made on them, which flatters it';
  return `${outcomes}${seen}. ± is one standard error of the simulation; it leaves out the chance that the model is wrong.`;
}
