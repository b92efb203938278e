/**
 * A de-risking trigger. Each time the funding ratio passes a trigger, the fund moves to that trigger's share in the
 * growth assets and keeps the rest in the hedge. It never takes the risk back.
 *
 * @type {import('keelson').StrategyFunction<{
 *   growth: Record<string, number>,
 *   hedge: string,
 *   start: number,
 *   triggers: { funding_ratio: number, share: number }[],
 * }>}
 */
export default function deRisk({ fundingRatio, previous }, { growth, hedge, start, triggers }) {
  const passed = triggers.filter((trigger) => fundingRatio !== null && fundingRatio >= trigger.funding_ratio);
  const share = Math.min(previous ? 1 - previous[hedge] : start, ...passed.map((trigger) => trigger.share));
  const weights = Object.entries(growth).map(([asset, weight]) => [asset, share * weight]);
  return { ...Object.fromEntries(weights), [hedge]: 1 - share };
}
