import { describe, expect, it } from 'vitest';
import { calibrate } from '../../../finance/markets/veqc-garch/calibrate.js';
import { coordinatesOf } from '../../../finance/markets/veqc-garch/coordinates.js';
import { likelihoodIn } from '../../../finance/markets/veqc-garch/fit.js';
import { restrictionsOf } from '../../../finance/markets/veqc-garch/restrictions.js';
import { sampleOf, takeLogs } from '../../../finance/markets/veqc-garch/sample.js';
import { readSystem } from '../../../finance/markets/veqc-garch/table.js';
import { lookUp, usHistory, usSettings } from './fixtures.js';
import { plainFilter } from './plain.js';

const history = usHistory({ to: '2007-12' });
const settings = usSettings({
  significance: 1,
  adjust: { short_rate: ['level', 'spread'], equity: ['level', 'spread'] },
  fixed: { wages: { garch: 0.9 }, prices: { arch: 0.3 } },
});
const calibration = calibrate(settings, history, undefined);
const system = readSystem(settings, calibration.parameters);
const plain = plainFilter(system, history);

describe('the equations, written out plainly,', () => {
  it('give the reported log-likelihood', () => {
    expect(lookUp(calibration, 'model', 'log_likelihood').value).toBeCloseTo(plain.logLikelihood, 7);
  });

  it('end in the reported starting state', () => {
    expect(system.start.rates).toEqual([history.series.short_rate.at(-1), history.series.bond_yield.at(-1)]);
    expect(system.start.change).toEqual(plain.change);
    expect(system.start.covariance.flat()).toEqual(plain.covariance.flat().map((entry) => expect.closeTo(entry, 14)));
  });

  it('find no higher likelihood a tenth of a standard error from any estimate', () => {
    const estimates = calibration.parameters.filter(({ term, stdError }) => stdError && !term.startsWith('omega'));
    expect(estimates).toHaveLength(18);
    for (const estimate of estimates) {
      for (const step of [-0.1, 0.1]) {
        const moved = { ...estimate, value: estimate.value + step * (estimate.stdError ?? 0) };
        const nearby = readSystem(settings, [moved, ...calibration.parameters]);
        expect(plainFilter(nearby, history).logLikelihood).toBeLessThan(plain.logLikelihood);
      }
    }
  });
});

describe('the analytic gradient', () => {
  const sample = sampleOf(takeLogs(settings, history, system.shift), system);
  const coordinates = coordinatesOf(sample, restrictionsOf(settings, 12));
  const { evaluate, scores } = likelihoodIn(coordinates, sample);
  const point = coordinates.locate(system).map((value, i) => 0.9 * value + 0.01 * Math.sin(i));
  const { gradient } = evaluate(point);

  it('matches central differences in every coordinate', () => {
    const valueAt = (i: number, step: number) => evaluate(point.with(i, point[i] + step)).value;
    expect(gradient).toEqual(point.map((_, i) => expect.closeTo((valueAt(i, 1e-6) - valueAt(i, -1e-6)) / 2e-6, 4)));
  });

  it("is the sum of the observations' scores", () => {
    const total = scores(point).reduce((sum, score) => sum.map((value, i) => value + score[i]));
    expect(total).toEqual(gradient.map((slope) => expect.closeTo(slope, 8)));
  });
});
