import { type Cohort, type CohortSettings, type LifeTable, projectCohorts } from '../../finance/liabilities/cohorts.js';

export default function schedule(
  { liabilities }: { liabilities: CohortSettings },
  { members, mortality }: { members: Cohort[]; mortality: LifeTable },
) {
  return { schedule: projectCohorts(members, mortality, liabilities) };
}
