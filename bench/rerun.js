import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inProject, keelson, median, report, seconds, timed } from './measure.js';

const STUDY = 'pipelines/us-pension.yaml';

/** The US study: unchanged, and with a new quarter. */
export function rerun() {
  const often = (measure) => median(Array.from({ length: 7 }, () => measure().wall));
  inProject((project) => {
    const cold = keelson(project, STUDY).wall;
    const startUp = often(() => timed(process.execPath, ['-e', '']));
    const again = often(() => keelson(project, STUDY));
    const allowed = 5 * startUp + 0.02 * cold;
    const detail = `${seconds(again)}; allowed 5 x ${seconds(startUp)} start-up + 2% of ${seconds(cold)} cold`;
    report('unchanged rerun, share of its allowance', again / allowed, { atMost: 1 }, detail);
  });

  inProject((project) => {
    const path = join(project, 'data/us-monthly.csv');
    const whole = readFileSync(path, 'utf8');
    writeFileSync(path, whole.trimEnd().split('\n').slice(0, -3).join('\n'));
    const cold = keelson(project, STUDY, '--case', 'base').wall;
    writeFileSync(path, whole);
    const { wall, stages } = keelson(project, STUDY, '--case', 'base');
    const detail = `${seconds(wall)} against ${seconds(cold)}; ${stages.estimate.ran} fit ran`;
    report('new quarter, share of the cold time', wall / cold, { atMost: 0.25 }, detail);
  });
}
