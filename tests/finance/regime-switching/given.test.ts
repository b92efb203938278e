import { expect, it } from 'vitest';
import { startingRates } from '../../../finance/liabilities/basis.js';
import { edited } from '../data.js';
import { refusal } from '../expectations.js';
import { fittedEconomy, PAPER, paperModel, usHistory } from './fixtures.js';

it.each([
  ['an unknown factor', { 'inflaton speed': 1 }, /"inflaton".*Did you mean "inflation"/],
  ['an unknown term', { 'equity regime1.stays': 1 }, /Did you mean "regime1.stay"/],
  ['a missing speed', { 'inflation speed': null }, /Add the row "inflation,speed,VALUE"/],
  ['a missing correlation', { 'real_target correlation.real_rate': null }, /no correlation.real_target for real_rate/],
  ['a missing start', { 'real_rate start': null }, /no start for real_rate.*or add a history/],
  ['a speed of zero', { 'real_rate speed': 0 }, /above 0/],
  ['a negative volatility', { 'equity regime2.volatility': -0.1 }, /zero or more/],
  ['a mean in per cent', { 'inflation mean': 4.8 }, /0.035 for 3.5%/],
  ['a chance above 1', { 'equity regime1.stay': 1.2 }, /from 0 to 1, as a transition matrix/],
  ['a negative starting chance', { 'equity start.regime1': -0.1 }, /a probability/],
  ['two regimes that never end', { 'equity regime1.stay': 1, 'equity regime2.stay': 1 }, /never leaves either/],
  ['a correlation above 1', { 'inflation correlation.real_rate': 1.1 }, /from -1 to 1/],
  ['two values for one correlation', { 'real_rate correlation.inflation': 0.3 }, /keep only one/],
  [
    'correlations that contradict',
    { 'inflation correlation.real_target': 0.9 },
    /not positive definite.*real_rate, real_target and inflation/,
  ],
])('refuses parameters with %s', (_, changes, message) => {
  expect(() => paperModel(changes)).toThrow(refusal(message));
});

it('refuses a repeated row, another frequency, and nothing at all', () => {
  expect(() => fittedEconomy({}, undefined, [...PAPER, PAPER[1]])).toThrow(
    refusal(/speed of real_rate more than once/),
  );
  expect(() => fittedEconomy({}, usHistory({ quarterly: true }), PAPER)).toThrow(refusal(/history.frequency to month/));
  expect(() => fittedEconomy({})).toThrow(refusal(/Add a history, or give market.parameters/));
});

it('refuses views that it cannot meet', () => {
  expect(() => paperModel({}, { views: { bank: 0.03 } })).toThrow(refusal(/market.views.bank cannot be set/));
  expect(() => paperModel({}, { views: { short_rate: 0.03, real_rate: 0.01 } })).toThrow(refusal(/Keep one/));
});

it.each(['1985-01', '2022-09'])('takes its start from a history that begins in %s', (from) => {
  const model = fittedEconomy({ pricing: 'paper' }, usHistory({ from }), edited(PAPER, { 'real_rate start': null }));
  expect(startingRates(model)).toMatchObject({
    short_rate: expect.closeTo(0.0313, 14),
    bond_yield: expect.closeTo(0.0352, 14),
  });
  expect(model.value('inflation', 'start')).toBeGreaterThan(0.02);
  expect(model.value('inflation', 'start')).toBeLessThan(0.08);
  expect(model.value('equity', 'start.regime1')).toBeLessThan(0.989);
});

it('gives a published table back unchanged, with its history and views or without', () => {
  const settings = { views: { short_rate: 0.03, bond_yield: 0.045, prices: 0.025, equity: 0.07 } };
  const history = usHistory({ from: '1985-01' });
  const { parameters } = fittedEconomy(settings, history);
  const reusable = parameters.filter(({ term }) => term !== 'log_likelihood' && term !== 'observations');
  expect(fittedEconomy(settings, history, parameters).parameters).toEqual(reusable);
  expect(fittedEconomy({}, undefined, parameters).parameters).toEqual(reusable);
});
