import { expect, test } from 'vitest';
import { diagnose } from '../../finance/validation/diagnostics.js';
import { standardResiduals } from '../../finance/validation/residuals.js';
import { market } from '../../schemas/market.js';
import { mean } from '../finance/expectations.js';
import { simulatedHistory } from '../finance/models.js';
import { paperModel } from '../finance/regime-switching/fixtures.js';

const settings = market.parse({ model: 'regime-switching' });
const model = paperModel({ 'prices volatility': 0.01 });
const STEPS = 2400;

test.each(['month', 'quarter'] as const)(
  "the economy's own history by the %s leaves independent standard normal residuals in its rates and prices",
  (frequency) => {
    const residuals = standardResiduals(settings, model.parameters, simulatedHistory(model, STEPS, frequency).history);
    expect(Object.keys(residuals)).toEqual(['short_rate', 'bond_yield', 'prices', 'equity']);
    for (const name of ['short_rate', 'bond_yield', 'prices']) {
      const [sd, ...others] = diagnose(residuals[name], 12);
      expect(Math.abs(mean(residuals[name])), name).toBeLessThan(4 / Math.sqrt(STEPS));
      expect(Math.abs(sd.value - 1), name).toBeLessThan(4 / Math.sqrt(2 * STEPS));
      for (const { measure, p_value } of others) expect(p_value ?? 1, `${name} ${measure}`).toBeGreaterThan(0.001);
    }
  },
);

test('noise in prices that the model lacks shows in their residuals', () => {
  const { history } = simulatedHistory(paperModel({ 'prices volatility': 0.03 }), 600);
  const [sd] = diagnose(standardResiduals(settings, model.parameters, history).prices, 12);
  expect(sd.value).toBeGreaterThan(2);
});
