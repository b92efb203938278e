import type { Ref } from '../../engine/graph.js';
import type { Paths } from '../../finance/chunks.js';
import type { Fund, TradingRules } from '../../finance/strategies/portfolio.js';
import type { Outlook } from '../../finance/strategies/strategy.js';
import { assetsHeldBy, expandGrid, needsOutlook, OPTIMAL } from '../../schemas/grid.js';
import { borrowingAsset } from '../../schemas/mandate.js';
import { DEFAULT_CONFIDENCE, type RiskSettings } from '../../schemas/optimize.js';
import { pick } from '../../schemas/records.js';
import type { Sample } from '../../schemas/scenarios.js';
import type { Mix, NamedStrategy } from '../../schemas/strategies.js';
import type { Study } from '../../schemas/study.js';
import type { Stage } from '../../schemas/tables.js';
import type { Scope } from './scope.js';
import type { PlannedChunk, World } from './world.js';

export function planFund(scope: Scope, { capital, holdings }: Fund): Ref<Fund> {
  return scope.add('evaluate/fund', scope.at('evaluate', 'fund'), { fund: { capital, holdings } }, {})('fund');
}

/** The study's strategies, run for one fund in one world. */
export class Evaluation {
  /** [entry][strategy] */
  private readonly grids: NamedStrategy[][];
  private readonly planned: Partial<Record<Sample, Ref<Float64Array[]>[][]>> = {};
  readonly strategies: NamedStrategy[];
  readonly rules: TradingRules;

  constructor(
    private readonly scope: Scope,
    private readonly study: Study,
    readonly world: World,
    readonly fund: Ref<Fund>,
  ) {
    this.grids = study.strategies.map((entry) => expandGrid(entry, study.mixes));
    this.strategies = this.grids.flat();
    this.rules = { assets: world.assets, borrow: borrowingAsset(study, world.assets), costs: study.fund?.costs ?? {} };
  }

  /** The training sample's median claims, if any of these strategies plans on them. */
  outlookFor(strategies: NamedStrategy[]): Ref<Outlook> | undefined {
    if (!strategies.some(({ settings }) => needsOutlook(settings))) return undefined;
    const { scope, world } = this;
    const chunks = [...world.chunks('train')];
    const inputs = {
      claims: chunks.flatMap(({ claim }) => claim ?? []),
      liabilities: chunks.flatMap(({ liability }) => liability ?? []),
    };
    const settings = { periods: world.horizon.periods };
    return scope.add('evaluate/outlook', scope.at('evaluate', 'median claims'), settings, inputs)('outlook');
  }

  /** Each strategy's allocation at time 0. */
  funds(): Ref<{ name: string; allocation: Mix }[]> {
    const { scope, world, fund, strategies, rules } = this;
    const { basis, model, schedule } = world.valuation ?? {};
    const funding = scope.add(
      'evaluate/funding',
      scope.at('evaluate', 'funding'),
      { liabilities: basis },
      { fund, model, schedule },
    );
    const allocations = scope.add(
      'evaluate/allocations',
      scope.at('evaluate', 'allocations at time 0'),
      { strategies, horizon: world.horizon, rules },
      { fund, liability: funding('liability'), outlook: this.outlookFor(strategies) },
    );
    scope.publish('funding', funding('rows'));
    scope.publish('allocation', allocations('rows'));
    return allocations('funds');
  }

  /** [chunk][entry] */
  outcomes(sample: Sample): Ref<Float64Array[]>[][] {
    const { scope } = this;
    const projections = this.grids.map((grid) => this.projection(grid));
    this.planned[sample] ??= Array.from(this.world.chunks(sample), (planned) =>
      projections.map(({ settings, inputs }, entry) => {
        const place = scope.at('evaluate', `strategies.${entry}, ${planned.label}`);
        const names = this.grids[entry].map(({ name }) => name);
        return scope.add(
          'evaluate/outcomes',
          place,
          { ...settings, chunk: planned.chunk },
          inputs(planned),
          names,
        )('outcomes');
      }),
    );
    return this.planned[sample];
  }

  /** Publishes every strategy's risk, and that of their blend if it has `weights`. */
  publishRisk(sample: Sample, stage: Stage, weights?: Ref<number[]>): void {
    const { scope, fund } = this;
    const outcomes = this.outcomes(sample);
    const optimize = riskSettingsOf(this.study);
    const publish = (
      what: string,
      names: string[],
      inputs: { outcomes: typeof outcomes; weights?: typeof weights },
    ) => {
      const place = scope.at(stage, `risk of ${what}, ${sample} sample`);
      scope.publish(
        'risk',
        scope.add('evaluate/risk', place, { sample, names, optimize }, { ...inputs, fund })('rows'),
      );
    };
    if (weights) publish(OPTIMAL, [OPTIMAL], { outcomes, weights });
    for (const [entry, grid] of this.grids.entries()) {
      const names = grid.map(({ name }) => name);
      publish(`strategies.${entry}`, names, { outcomes: outcomes.map((chunk) => [chunk[entry]]) });
    }
  }

  /** The blend's outcome in each scenario of a sample. */
  blended(sample: Sample, weights: Ref<number[]>): Ref<Float64Array> {
    const place = this.scope.at('evaluate', `outcomes of ${OPTIMAL}, ${sample} sample`);
    return this.scope.add('evaluate/blend', place, {}, { outcomes: this.outcomes(sample), weights })('outcomes');
  }

  /** Wealth along a chunk's paths, for one strategy by name or for the blend of all. */
  wealth(held: string | Ref<number[]>, planned: PlannedChunk, stage: Stage): Ref<Paths> {
    const [name, weights] = typeof held === 'string' ? [held, undefined] : [OPTIMAL, held];
    const { settings, inputs } = this.projection(
      this.strategies.filter((strategy) => weights || strategy.name === name),
    );
    const place = this.scope.at(stage, `wealth of ${name}, ${planned.label}`);
    return this.scope.add('evaluate/wealth', place, settings, { ...inputs(planned), weights })('wealth');
  }

  /** Only what these strategies touch, so that a change to another asset leaves them cached. */
  private projection(named: NamedStrategy[]) {
    const { borrow, costs } = this.rules;
    const strategies = named.map(({ settings }) => settings);
    const touched = new Set([...strategies.flatMap(assetsHeldBy), ...Object.keys(costs), borrow]);
    const assets = this.world.assets.filter((asset) => touched.has(asset));
    const outlook = this.outlookFor(named);
    return {
      settings: { strategies, horizon: this.world.horizon, rules: { assets, borrow, costs } },
      inputs: ({ returns, claim, liability }: PlannedChunk) => ({
        returns: pick(returns, assets),
        claim,
        liability,
        outlook,
        fund: this.fund,
      }),
    };
  }
}

function riskSettingsOf({ optimize }: Study): RiskSettings {
  if (!optimize) return { risk: 'cvar', confidence: DEFAULT_CONFIDENCE };
  const { method: _method, bounds: _bounds, weight_bounds: _weightBounds, ...risk } = optimize;
  return risk;
}
