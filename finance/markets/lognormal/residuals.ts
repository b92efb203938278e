import { standardScores } from '../../../numerics/statistics.js';
import { recordOf } from '../../../schemas/records.js';
import type { History } from '../history.js';
import { logGrowthOf } from '../series.js';
import { namesOf, type Structure } from './table.js';

export const standardResiduals = (structure: Structure, history: History): History['series'] =>
  recordOf(namesOf(structure), (name) => standardScores(logGrowthOf(history, name)));
