import { joined } from '../../finance/chunks.js';
import { blend } from '../../finance/optimizers/blend.js';

/** `outcomes` is [chunk][entry][strategy][scenario]. */
export default function blended(
  _: object,
  { outcomes, weights = [1] }: { outcomes: Float64Array[][][]; weights?: number[] },
) {
  const chunks = outcomes.map((entries) => [blend(entries.flat(), weights)]);
  return { outcomes: joined(chunks, 0) };
}
