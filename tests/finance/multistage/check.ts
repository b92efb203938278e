import { expect } from 'vitest';

const sum = (rows, of) => rows.reduce((total, row) => total + of(row), 0);

/**
 * Recomputes the accounts, every constraint and the objective from the published rows alone, and holds the other rows
 * to them. It shares no code with the optimiser. Gives what the rows imply that the fund started with.
 */
export function check(tables, tolerance = 1e-6) {
  const near = (found, expected, what) => expect(Math.abs(found - expected), what).toBeLessThan(tolerance);
  const nodes = accounts(tables, near);
  const horizon = nodes.filter(({ stage }) => stage === nodes.at(-1).stage);
  const mean = sum(horizon, (leaf) => leaf.probability * leaf.value);
  for (const row of tables.constraints) {
    const here = nodes.filter(({ stage }) => stage === row.stage);
    const slacks = here.map((node) => ({ node, ...slackOf(row, node, mean) }));
    for (const { node, money } of slacks)
      expect(money, `${row.constraint} at ${node.node}`).toBeGreaterThan(-tolerance);
    const scaled = slacks.filter(({ base }) => base > 1e-4).map(({ money, base }) => money / base);
    if (scaled.length === here.length) near(row.least_slack, Math.min(...scaled), `slack of ${row.constraint}`);
    const binding = (within) => sum(slacks, ({ node, money }) => node.probability * +(money < within));
    expect(row.binding_probability).toBeGreaterThan(binding(tolerance) - 1e-9);
    expect(row.binding_probability).toBeLessThan(binding(100 * tolerance) + 1e-9);
  }

  const shortfalls = tables.targets.map(({ time, level, weight, expected_shortfall, hit_rate }) => {
    const here = nodes.filter((node) => node.time === time);
    const shortfall = sum(here, (node) => node.probability * Math.max(level - node.before, 0));
    near(expected_shortfall, shortfall, 'expected shortfall');
    near(
      hit_rate,
      sum(here, (node) => node.probability * +(node.before > level - tolerance)),
      'hit rate',
    );
    return weight * shortfall;
  });
  const last = tables.objective_terms.at(-1);
  const objective =
    last.term === 'cvar'
      ? tailMean(horizon, 1 - last.confidence)
      : last.weight * sum(horizon, (leaf) => leaf.probability * leaf.wealth) - sum(shortfalls, (penalty) => penalty);
  const published = (name) => tables.risk.find(({ measure }) => measure === name).value;
  near(published('objective'), objective, 'objective');
  near(
    sum(tables.objective_terms, ({ weight, value }) => weight * value),
    objective,
    'terms',
  );
  near(published('mean'), mean, 'mean');
  return { wealth: nodes[0].before, holdings: nodes[0].positions.map(({ carried }) => carried) };
}

/** Each node with its positions, once its money is seen to add up. */
function accounts({ tree_nodes, tree_policy }, near) {
  const nodes = new Map();
  for (const row of tree_nodes) {
    const parent = nodes.get(row.parent);
    const positions = tree_policy
      .filter(({ node }) => node === row.node)
      .map((own, i) => ({
        ...own,
        carried: parent ? own.return * parent.positions[i].holding : own.holding - own.trade,
      }));
    const before = row.wealth + row.costs + row.claim;
    if (parent)
      near(
        before,
        sum(positions, ({ carried }) => carried),
        `budget at ${row.node}`,
      );
    near(
      row.costs,
      sum(positions, ({ cost }) => cost),
      `costs at ${row.node}`,
    );
    for (const { holding, carried, trade, weight } of positions) {
      near(holding, carried + trade, `inventory at ${row.node}`);
      if (weight !== null) near(weight * row.wealth, holding, `weight at ${row.node}`);
    }
    // Money that was burnt would be missing here, since the costs are those of the net trades.
    const decides = row.stage < tree_nodes.at(-1).stage;
    near(
      sum(positions, ({ holding }) => holding),
      decides ? row.wealth : before,
      `holdings at ${row.node}`,
    );
    nodes.set(row.node, { ...row, parent, positions, before, value: row.wealth - row.liability_value });
  }
  return [...nodes.values()];
}

function slackOf({ constraint, assets, limit }, node, mean) {
  const over = (of) =>
    sum(
      node.positions.filter(({ asset }) => assets.split(', ').includes(asset)),
      of,
    );
  if (constraint === 'solvency') return { money: node.wealth, base: 1 };
  if (constraint === 'mean_at_least') return { money: mean - limit, base: 1 };
  if (constraint === 'max_drawdown') return { money: node.discount * node.value - node.parent.value + limit, base: 1 };
  if (constraint === 'max_turnover') {
    const base = over(({ carried }) => carried);
    return { money: limit * base - over(({ trade }) => Math.abs(trade)), base };
  }
  const above = over(({ holding }) => holding) - limit * node.wealth;
  return { money: constraint.endsWith('.lower') ? above : -above, base: node.wealth };
}

/** The mean loss over the worst `share` of the probability. */
function tailMean(leaves, share) {
  let [left, loss] = [share, 0];
  for (const { value, probability } of leaves.toSorted((a, b) => a.value - b.value)) {
    const taken = Math.min(left, probability);
    loss -= taken * value;
    left -= taken;
  }
  return loss / share;
}
