import { type TreeInputs, type TreeSettings, treeProblem } from '../../finance/multistage/problem.js';
import { programmeText } from '../../finance/multistage/programme.js';

export default function lpFile(settings: TreeSettings, inputs: TreeInputs) {
  return { file: new TextEncoder().encode(programmeText(treeProblem(settings, inputs))) };
}
