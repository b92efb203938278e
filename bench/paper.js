import { inProject, keelson, median, PAPER_STUDY, report, seconds, timed } from './measure.js';

/** The two take turns, so that a machine whose speed drifts slows both. */
const ROUNDS = 3;

/** The fund-of-funds study on an empty cache, beside the same study in NumPy and SciPy. */
export function paper() {
  const rounds = Array.from({ length: ROUNDS }, () => ({
    numpy: JSON.parse(timed('python3', ['bench/baseline.py']).stdout),
    ours: inProject((project) => keelson(project, PAPER_STUDY, '--case', 'base', '--until', 'backtest')),
  }));
  function faster(what, key, secondsOf, target) {
    const theirs = median(rounds.map(({ numpy }) => numpy[key]));
    const ours = median(rounds.map((round) => secondsOf(round.ours)));
    report(`${what}, times faster`, theirs / ours, target, `${seconds(ours)} against ${seconds(theirs)}`);
  }
  faster('whole run', 'wall', ({ wall }) => wall, { atLeast: 6 });
  faster('simulation per core', 'simulate_cpu', ({ stages }) => stages.simulate.seconds, { atLeast: 4 });
  faster('evaluation per core', 'evaluate_cpu', ({ stages }) => stages.evaluate.seconds, {});
  faster('optimisation', 'optimize_cpu', ({ stages }) => stages.optimize.seconds, { atLeast: 40 });
  report('peak memory, GB', Math.max(...rounds.map(({ ours }) => ours.peak)) / 1e9, { atMost: 1.5 }, '');
}
