import { inProject, keelson, report, seconds, timed } from './measure.js';

/** The fund-of-funds study on an empty cache, beside the same study in NumPy and SciPy. */
export function paper() {
  const numpy = JSON.parse(timed('python3', ['bench/baseline.py']).stdout);
  const { stages, wall, peak } = inProject((project) =>
    keelson(project, 'pipelines/fund-of-funds.yaml', '--case', 'base', '--until', 'backtest'),
  );
  const faster = (what, theirs, ours, target) =>
    report(`${what}, times faster`, theirs / ours, target, `${seconds(ours)} against ${seconds(theirs)}`);
  faster('whole run', numpy.wall, wall, { atLeast: 3 });
  faster('simulation per core', numpy.simulate_cpu, stages.simulate.seconds, { atLeast: 2 });
  faster('evaluation per core', numpy.evaluate_cpu, stages.evaluate.seconds, {});
  faster('optimisation', numpy.optimize_cpu, stages.optimize.seconds, {});
  report('peak memory, GB', peak / 1e9, { atMost: 1.5 }, '');
}
