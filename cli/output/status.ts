import type { Status, Tally } from '../../stages/commands/status.js';
import { diskText } from './disk.js';
import { columns, counted } from './format.js';

const MAX_REASONS = 8;

export function statusText({ stages, tasks, disk }: Status): string[] {
  const used = Object.entries(stages).filter(([, { run, waiting, cached }]) => run + waiting + cached > 0);
  const table = columns(
    [
      ['Stage', 'would run', 'may run', 'cached'],
      ...used.map(([name, { run, waiting, cached }]) => [name, `${run}`, `${waiting}`, `${cached}`]),
    ],
    '',
  );
  if (disk.needed > 0) table.push('', diskText(disk, 'Running them all'));
  if (tasks.length === 0) return [...table, '', 'Everything is cached: a run would compute nothing.'];
  const [first, ...others] = new Set(tasks.map(({ reasons }) => reasons.join('; ')));
  if (others.length === 0 && tasks.length > 1) return [...table, '', `Each for the same reason: ${first}.`];
  const causes = used.flatMap(([stage]) => reasonsIn(stage, tasks));
  const waiting = tasks.some(({ state }) => state === 'waiting');
  return [
    ...table,
    '',
    ...causes,
    ...(waiting ? ['', 'A task that may run stays cached if those before it give what they gave last time.'] : []),
  ];
}

/** Tasks that share their reasons are told together. */
function reasonsIn(stage: string, tasks: Status['tasks']): string[] {
  const groups = new Map<string, Status['tasks']>();
  for (const task of tasks.filter((task) => task.stage === stage && task.reasons.length > 0)) {
    const why = task.reasons.join('\n');
    groups.set(why, [...(groups.get(why) ?? []), task]);
  }
  const lines = [...groups.values()].flatMap(([{ label, reasons }, ...others]) => [
    `  ${label}${others.length > 0 ? `, and ${counted(others.length, 'other task')}` : ''}`,
    ...reasons.slice(0, MAX_REASONS).map((reason) => `    ${reason}`),
    ...(reasons.length > MAX_REASONS ? [`    and ${reasons.length - MAX_REASONS} more changes`] : []),
  ]);
  return lines.length > 0 ? [stage, ...lines] : [];
}

export function statusMermaid({ graph }: Status): string[] {
  const quoted = (text: string) => `"${text.replace(/[^\p{L}\p{N} ,./_-]/gu, (mark) => `#${mark.codePointAt(0)};`)}"`;
  const stateOf = ({ run, waiting }: Tally) => (run > 0 ? 'run' : waiting > 0 ? 'waiting' : 'cached');
  const caption = ({ run, waiting, cached }: Tally) =>
    [run && `${run} to run`, waiting && `${waiting} may run`, cached && `${cached} cached`]
      .filter(Boolean)
      .join(', ') || 'shared';
  const boxesIn = (scope: string) =>
    graph.flatMap((box, i) =>
      box.scope === scope ? [`    n${i}[${quoted(`${box.task}, ${caption(box.tally)}`)}]:::${stateOf(box.tally)}`] : [],
    );
  return [
    'flowchart LR',
    ...[...new Set(graph.map(({ scope }) => scope))].flatMap((scope, i) => [
      `  subgraph s${i}[${quoted(scope || 'results')}]`,
      ...boxesIn(scope),
      '  end',
    ]),
    ...graph.flatMap(({ after }, i) => after.map((earlier) => `  n${earlier} --> n${i}`)),
    '  classDef run fill:#f6c28b,color:#000',
    '  classDef waiting fill:#fbf0d0,color:#000',
    '  classDef cached fill:#cfe3f3,color:#000',
  ];
}
