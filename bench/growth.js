import { inProject, keelson, PAPER_STUDY, report, seconds } from './measure.js';

/** The whole fund-of-funds study, report included, with one sample at 100,000 scenarios and then at a million. */
export function growth() {
  for (const [sample, other] of [
    ['test', 'train'],
    ['train', 'test'],
  ]) {
    const [small, large] = [100_000, 1_000_000].map((scenarios) => {
      const sizes = ['--set', `scenarios.${sample}=${scenarios}`, '--set', `scenarios.${other}=5000`];
      return inProject((project) => keelson(project, PAPER_STUDY, '--case', 'base', ...sizes));
    });
    const times = `${seconds(large.wall)} against ${seconds(small.wall)}`;
    report(`a million ${sample} scenarios, times as long`, large.wall / small.wall, { atMost: 11 }, times);
    const memory = `against ${(small.peak / 1e9).toFixed(2)}`;
    report(`a million ${sample} scenarios, peak GB`, large.peak / 1e9, { atMost: 2 }, memory);
  }
}
