// Writes the illustrative memberships in data/. No real plan stands behind them.
import { writeFileSync } from 'node:fs';

/** A mature plan: members join until 30, earn 1.5% of pay a year from 22, and thin out from 60. */
function members(pay) {
  const lines = ['age,sex,count,pension'];
  for (let age = 18; age < 100; age++) {
    for (const [sex, share, lifespan] of [
      ['female', 0.52, 26],
      ['male', 0.48, 23],
    ]) {
      const joined = Math.min(1, (age - 16) / 14);
      const alive = age <= 60 ? 1 : Math.exp(-(((age - 60) / lifespan) ** 2.6));
      const service = Math.min(Math.max(age - 22, 0.5), 30);
      // Older pensions were earned on lower pay.
      const vintage = 0.99 ** Math.max(0, age - 65);
      const pension = 0.015 * service * pay * vintage;
      lines.push(`${age},${sex},${Math.round(share * 52 * joined * alive)},${Math.round(pension)}`);
    }
  }
  return `${lines.join('\n')}\n`;
}

writeFileSync(new URL('../data/members.csv', import.meta.url), members(18_000));
writeFileSync(new URL('../data/members-2007.csv', import.meta.url), members(12_000));
