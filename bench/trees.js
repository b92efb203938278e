import { join, resolve } from 'node:path';
import { LP_EXTENSION } from '../dist/schemas/multistage.js';
import { inProject, keelson, report, seconds, timed } from './measure.js';

const ONE_SOLVE = ['optimize.save_lp=true', 'optimize.frontier=null', 'tree.stability=null'];

/** The optimize stage of both full-size trees, beside the faster of SciPy's two methods on the saved programme. */
export function trees() {
  for (const study of ['var-tree', 'dcc-tree']) {
    inProject((project) => {
      const options = ['--case', 'base', '--until', 'optimize', ...ONE_SOLVE.flatMap((change) => ['--set', change])];
      const { results, stages } = keelson(project, `pipelines/${study}.yaml`, ...options);
      const file = join(resolve(project, results), 'lp', `base.${LP_EXTENSION}`);
      const [native] = JSON.parse(timed('python3', ['bench/highs.py', file]).stdout).sort(
        (a, b) => a.seconds - b.seconds,
      );
      const ours = stages.optimize.seconds;
      const detail = `${seconds(ours)} against ${seconds(native.seconds)} by ${native.method}`;
      report(`${study}, times native HiGHS`, ours / native.seconds, { atMost: 2 }, detail);
    });
  }
}
