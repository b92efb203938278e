import type { Ref } from '../../engine/graph.js';
import type { Paths } from '../../finance/chunks.js';
import type { TradingRules } from '../../finance/strategies/portfolio.js';
import { assetsHeldBy, expandGrid } from '../../schemas/grid.js';
import { borrowingAsset } from '../../schemas/holdings.js';
import type { RiskSettings } from '../../schemas/optimize.js';
import { pick } from '../../schemas/records.js';
import type { Sample } from '../../schemas/scenarios.js';
import type { Stage } from '../../schemas/stages.js';
import type { Mix, NamedStrategy } from '../../schemas/strategies.js';
import type { Study } from '../../schemas/study.js';
import type { RowOf } from '../../schemas/tables.js';
import { DEFAULT_CONFIDENCE } from '../../schemas/values.js';
import type { Balance } from './balance.js';
import { planBriefing } from './briefing.js';
import type { Scope } from './scope.js';
import { firstChunks, PATHS_IN_DETAIL, type PlannedChunk, storage, type World } from './world.js';

/** Strategies that are run together: an entry of the study, or the mix that an optimiser chose. */
export interface Grid {
  label: string;
  strategies: NamedStrategy[];
  chosen?: Ref<Mix>;
}

/** What a row of the risk table, or a fan, is about: a grid's strategies, or one named blend of several grids'. */
export interface Subject {
  label: string;
  grids: Grid[];
  weights?: Ref<number[]>;
}

export const subjectOf = (grid: Grid): Subject => ({ label: grid.label, grids: [grid] });

/** The necessary capital keeps every strategy's returns and replays them several times, so long paths must be fewer. */
const PERIODS_REPLAYED = 400_000;
const LEAST_REPLAYED = 2000;

/** Strategies, run for one fund in one world. */
export class Evaluation {
  /** The study's own entries. */
  readonly grids: Grid[];
  readonly rules: TradingRules;
  private readonly runs = new Map<string, Ref<Float64Array[]>>();

  constructor(
    private readonly scope: Scope,
    private readonly study: Study,
    readonly world: World,
    readonly balance: Balance,
  ) {
    this.grids = study.strategies.map((entry, i) => ({
      label: `strategies.${i}`,
      strategies: expandGrid(entry, study.mixes, (path) => scope.module(path)),
    }));
    this.rules = { assets: world.assets, borrow: borrowingAsset(study, world.assets), costs: study.fund?.costs ?? {} };
  }

  get strategies(): NamedStrategy[] {
    return strategiesIn(this.grids);
  }

  briefing(grids: Grid[]) {
    const chosen = grids.find((grid) => grid.chosen)?.chosen;
    return { ...planBriefing(this.scope, this.study, this.world, strategiesIn(grids)), chosen };
  }

  /** Publishes each strategy's allocation at time 0. */
  allocations({ label, grids }: Subject): Ref<{ name: string; allocation: Mix }[]> {
    const { scope, world, balance, rules } = this;
    const allocations = scope.add(
      'evaluate/allocations',
      scope.at('evaluate', `allocations of ${label} at time 0`),
      { strategies: strategiesIn(grids), horizon: world.horizon, rules },
      { fund: balance.fund, liability: balance.liability, briefing: this.briefing(grids) },
    );
    scope.publish('allocation', allocations('rows'));
    return allocations('funds');
  }

  /** [chunk][grid] */
  outcomes(sample: Sample, grids: Grid[]): Ref<Float64Array[]>[][] {
    const { scope, balance } = this;
    const projections = grids.map((grid) => this.projection([grid]));
    return Array.from(this.world.chunks(sample), (planned) =>
      grids.map((grid, i) => {
        const label = `${grid.label}, ${planned.label}`;
        const plan = () => {
          const { settings, inputs } = projections[i](planned);
          const names = grid.strategies.map(({ name }) => name);
          return scope.add(
            'evaluate/outcomes',
            { ...scope.at('evaluate', label), bytes: 8 * names.length * planned.chunk.scenarios },
            settings,
            { ...inputs, discount: balance.discount },
            names,
          )('outcomes');
        };
        const run = this.runs.get(label) ?? plan();
        this.runs.set(label, run);
        return run;
      }),
    );
  }

  publishRisk(sample: Sample, stage: Stage, subject: Subject): void {
    this.scope.publish('risk', this.risk(sample, stage, subject));
  }

  risk(sample: Sample, stage: Stage, subject: Subject): Ref<RowOf<'risk'>[]> {
    const { scope, study } = this;
    const { label, grids, weights } = subject;
    const risk = scope.add(
      'evaluate/risk',
      scope.at(stage, `risk of ${label}, ${sample} sample`),
      { sample, scenarios: this.world.counts[sample], names: namesOf(subject), ...riskSettingsOf(study) },
      {
        outcomes: this.outcomes(sample, grids),
        breaches: this.breaches(sample, stage, subject),
        weights,
        funding: this.balance.funding,
      },
    );
    return risk('rows');
  }

  /** Only a fund that has something to pay has a necessary capital. */
  publishCapital(sample: Sample, stage: Stage, subject: Subject): void {
    const limit = Math.min(
      PATHS_IN_DETAIL,
      Math.max(LEAST_REPLAYED, Math.floor(PERIODS_REPLAYED / this.world.horizon.periods)),
    );
    const projections = firstChunks(this.world, sample, limit).map(this.projection(subject.grids));
    const [{ settings, inputs }] = projections;
    const { scenarios, ...shared } = inputs;
    if (!scenarios.claim && !scenarios.liability) return;
    const chunks = projections.map((projection) => projection.inputs.scenarios);
    const capital = this.scope.add(
      'evaluate/necessary-capital',
      this.scope.at(stage, `necessary capital of ${subject.label}, ${sample} sample`),
      { ...settings, names: namesOf(subject), scenarios: limit },
      { ...shared, chunks, liability: this.balance.liability, weights: subject.weights },
    );
    this.scope.publish('risk', capital('rows'));
  }

  /** The outcome in each scenario of a sample, for a blend or a single strategy. */
  blended(sample: Sample, { label, grids, weights }: Subject): Ref<Float64Array> {
    const place = this.scope.at('evaluate', `outcomes of ${label}, ${sample} sample`);
    return this.scope.add(
      'evaluate/blend',
      place,
      { scenarios: this.world.counts[sample] },
      { outcomes: this.outcomes(sample, grids), weights },
    )('outcomes');
  }

  /** Wealth along a chunk's paths, for a blend or a single strategy. */
  wealth({ label, grids, weights }: Subject, planned: PlannedChunk, stage: Stage): Ref<Paths> {
    const { settings, inputs } = this.projection(grids)(planned);
    const { bytes } = storage({ chunk: planned.chunk }, this.world.horizon, 1);
    const place = { ...this.scope.at(stage, `wealth of ${label}, ${planned.label}`), bytes };
    return this.scope.add('evaluate/wealth', place, settings, { ...inputs, weights })('wealth');
  }

  private breaches(sample: Sample, stage: Stage, { label, grids, weights }: Subject): Ref<number[]>[] | undefined {
    const { funding_floor } = this.study.report;
    const chunks = [...this.world.chunks(sample)];
    if (funding_floor === undefined || !chunks[0].liability) return undefined;
    const projection = this.projection(grids);
    return chunks.map((planned) => {
      const { settings, inputs } = projection(planned);
      const place = this.scope.at(weights ? stage : 'evaluate', `floor breaches of ${label}, ${planned.label}`);
      return this.scope.add(
        'evaluate/breaches',
        place,
        { ...settings, report: { funding_floor } },
        { ...inputs, weights },
      )('breaches');
    });
  }

  /** Only what these strategies touch, so that a change to another asset leaves them cached. */
  projection(grids: Grid[]) {
    const { borrow, costs } = this.rules;
    const { assets: all, horizon } = this.world;
    const strategies = strategiesIn(grids).map(({ settings }) => settings);
    const touched = new Set([
      ...strategies.flatMap((strategy) => assetsHeldBy(strategy, all)),
      ...Object.keys(costs),
      borrow,
    ]);
    const assets = all.filter((asset) => touched.has(asset));
    const briefing = this.briefing(grids);
    return ({ chunk, returns, claim, liability }: PlannedChunk) => ({
      settings: { chunk, strategies, horizon, rules: { assets, borrow, costs } },
      inputs: { scenarios: { returns: pick(returns, assets), claim, liability }, fund: this.balance.fund, briefing },
    });
  }
}

const namesOf = ({ label, grids, weights }: Subject) =>
  weights ? [label] : strategiesIn(grids).map(({ name }) => name);

const strategiesIn = (grids: Grid[]) => grids.flatMap((grid) => grid.strategies);

export function riskSettingsOf({ optimize }: Study): { optimize: RiskSettings; objective?: 'sd' } {
  if (!optimize) return { optimize: { risk: 'cvar', confidence: DEFAULT_CONFIDENCE } };
  if (optimize.method !== 'fund-of-funds') {
    const objective = optimize.method === 'surplus-frontier' ? 'sd' : undefined;
    return { optimize: { risk: 'cvar', confidence: optimize.confidence }, objective };
  }
  const { method: _method, bounds: _bounds, weight_bounds: _weightBounds, ...risk } = optimize;
  return { optimize: risk };
}
