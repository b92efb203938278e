import { type TreeInputs, type TreeSettings, treeProblem } from '../../finance/multistage/problem.js';
import { programmeText } from '../../finance/multistage/programme.js';

export default async function lpFile(settings: TreeSettings, inputs: TreeInputs) {
  return { file: new TextEncoder().encode(await programmeText(treeProblem(settings, inputs))) };
}
