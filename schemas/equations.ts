import { listed } from '../errors.js';
import { type Path, type Problem, unknown } from './problems.js';

/** A regression of a `rate`, or of the growth of an `index`, on an intercept and its regressors. */
export interface Equation {
  rate?: string;
  index?: string;
  /** A regressor whose coefficient is one, which makes the rest an excess return. */
  over?: string;
  regressors: string[];
}

interface Layers {
  macro: Equation[];
  returns: Equation[];
  accounts: Record<string, string>;
  discount_rate?: string;
}

export const LAYERS = ['macro', 'returns'] as const;
export const MAX_LAG = 12;

export const variableOf = ({ rate, index }: Equation): string => (rate ?? index) as string;

export const lagTerm = (lag: number, name: string): string => `lag${lag}.${name}`;

/** `gap` is this step's value, and `lag2.gap` that of two steps before. */
export function regressorOf(text: string): { name: string; lag: number } {
  const [, lag = 0, name = text] = /^lag(\d+)\.(.+)$/.exec(text) ?? [];
  return { name, lag: Number(lag) };
}

export const termOf = (regressor: string): string => lagTerm(regressorOf(regressor).lag, regressorOf(regressor).name);

export const rightSideOf = ({ over, regressors }: Equation): string[] => (over ? [...regressors, over] : regressors);

export function* equationProblems(layers: Layers): Iterable<Problem> {
  const placed = LAYERS.flatMap((layer) => layers[layer].map((equation, i) => ({ equation, path: [layer, i] })));
  const unnamed = placed.filter(({ equation: { rate, index } }) => !rate === !index);
  for (const { path } of unnamed) yield { path, message: 'an equation explains one `rate` or one `index`; name one' };
  if (unnamed.length > 0) return;

  const equations = placed.map(({ equation }) => equation);
  for (const { equation, path } of placed) yield* regressorProblems(path, equation, equations.map(variableOf));
  const circle = circularIn(equations);
  if (circle.length > 0) {
    yield {
      path: placed[equations.indexOf(circle[0])].path,
      message: `the regressors of ${listed(circle.map(variableOf))} run in a circle within one step. Lag one of them.`,
    };
  }

  const rates = equations.flatMap(({ rate }) => rate ?? []);
  const aRate = [rates, "one of the market's rates"] as const;
  for (const [account, rate] of Object.entries(layers.accounts)) yield* unknown(['accounts', account], rate, ...aRate);
  if (layers.discount_rate) yield* unknown(['discount_rate'], layers.discount_rate, ...aRate);
  if (!layers.macro.some(({ rate }) => rate)) {
    yield { path: ['macro'], message: 'the market has no rate to discount at. Add an equation for a `rate`.' };
  }
}

function* regressorProblems(path: Path, equation: Equation, variables: string[]): Iterable<Problem> {
  const terms = equation.regressors.map(termOf);
  for (const [i, text] of rightSideOf(equation).entries()) {
    const place = i < terms.length ? [...path, 'regressors', i] : [...path, 'over'];
    const { name, lag } = regressorOf(text);
    yield* unknown(place, name, variables, 'a variable with an equation, or a lag of one such as lag1.NAME');
    if (lag > MAX_LAG) yield { path: place, message: `the longest lag is ${MAX_LAG}. Shorten this one.` };
    if (i < terms.length && terms.indexOf(terms[i]) < i) yield { path: place, message: 'this is a repeat. Remove it.' };
  }
}

/** The equations that need each other's values of the same step, or their own. */
function circularIn(equations: Equation[]): Equation[] {
  const needs = (one: Equation, other: Equation) =>
    rightSideOf(one)
      .map(termOf)
      .includes(lagTerm(0, variableOf(other)));
  const rest = equations.filter(
    (one) => equations.some((other) => needs(one, other)) && equations.some((other) => needs(other, one)),
  );
  return rest.length === equations.length ? rest : circularIn(rest);
}
