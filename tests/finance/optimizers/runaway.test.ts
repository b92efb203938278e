import { describe, expect, it } from 'vitest';
import { optimizeFundOfFunds } from '../../../finance/optimizers/fund-of-funds.js';
import { optimize } from '../../../schemas/optimize.js';

const settings = (extra = {}) => optimize.parse({ method: 'fund-of-funds', confidence: 0.9, ...extra });

/** Two funds that hedge each other, and whose even blend is 1 in every scenario but those in `spikes`. */
function hedges(spikes = {}) {
  return [1, -1].map((sign, j) => ({
    name: `hedge-${j}`,
    allocation: { bonds: 1, equity: 0 },
    outcomes: Float64Array.from({ length: 200 }, (_, i) => spikes[i]?.[j] ?? 1 + sign * Math.sin(i)),
  }));
}

const spiked = (size) => ({
  name: 'spiked',
  allocation: { bonds: 0, equity: 1 },
  outcomes: Float64Array.from({ length: 200 }, (_, i) => (i === 7 ? size : 0.5)),
});

describe('the optimiser, on runaway scenarios', () => {
  it.each([-1e16, -1e40, -1e200, 1e16, 1e40])('finds the hedge beside a fund with an outcome of %d', async (size) => {
    const { weights, objective } = await optimizeFundOfFunds([...hedges(), spiked(size)], settings());
    expect(objective).toBeCloseTo(-1, 7);
    expect(weights[0]).toBeCloseTo(0.5, 6);
  });

  it('takes the smaller disaster where every fund has one', async () => {
    const { weights, objective } = await optimizeFundOfFunds(hedges({ 3: [-4e40, -2e40] }), settings());
    expect(weights).toEqual([0, 1]);
    expect(objective / 1e39).toBeCloseTo(1, 9);
  });

  it('holds a ruinous fund where the bounds leave no choice', async () => {
    const bounded = settings({ bounds: { equity: [0.25, 1] } });
    const { weights } = await optimizeFundOfFunds([...hedges(), spiked(-1e40)], bounded);
    expect(weights[2]).toBeCloseTo(0.25, 9);
  });
});
