import { reindexed } from '../../finance/liabilities/roll.js';
import type { Indexation, Schedule } from '../../finance/liabilities/schedule.js';
import type { Shock } from '../../finance/stress.js';

export default function stressPensions(
  { stress, indexation }: { stress: Pick<Shock, 'indices'>; indexation: Indexation },
  { schedule }: { schedule: Schedule },
) {
  return { schedule: reindexed(schedule, indexation, (index) => Math.log1p(stress.indices[index] ?? 0)) };
}
