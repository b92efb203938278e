import { chosenMix } from '../../finance/optimizers/surplus-frontier.js';
import { type Inputs, problemOf, type Settings } from './frontier-problem.js';

export default async function choose(settings: Settings, inputs: Inputs) {
  return { mix: await chosenMix(problemOf(settings, inputs), settings.optimize) };
}
