import { bytesRef, type Ref } from '../../engine/graph.js';
import { formatDate, formatMonth, stepsPerYear } from '../../schemas/calendar.js';
import { offerOf } from '../../schemas/factors.js';
import { pointsOf } from '../../schemas/grid.js';
import { mapValues, recordOf } from '../../schemas/records.js';
import type { RowOf, TableName } from '../../schemas/tables.js';
import { PACKAGE } from '../build-info.js';
import type { CaseFacts } from '../report/page/edition.js';
import { previousResult } from '../results/previous.js';
import { goalOf } from '../study/goal.js';
import type { Case, LoadedStudy } from '../study/load.js';
import { listOf, overridesOf } from './listing.js';
import type { EncodedTable, PlannedStudy } from './study.js';

const COMPARED: TableName[] = ['history', 'parameters', 'funding', 'allocation', 'risk'];

/** Adds report.html to a plan that reaches the report stage. `out` may hold an earlier result to compare with. */
export function planPage(
  plan: PlannedStudy,
  loaded: LoadedStudy,
  tables: Map<TableName, EncodedTable>,
  out: string,
): void {
  const { name, report } = loaded.base.study;
  const [lead] = loaded.cases;
  if (plan.until !== 'report' || !report.html) return;
  const earlier =
    plan.asOf === undefined ? undefined : previousResult(out, name, formatMonth(plan.asOf), lead.name, COMPARED);
  const settings = {
    name,
    as_of: plan.asOf === undefined ? null : formatDate(plan.asOf),
    version: PACKAGE.version,
    report: {
      unit: lead.study.report.unit,
      caveats: lead.study.report.caveats,
      funding_floor: lead.study.report.funding_floor,
    },
    study: listOf(lead.study),
    cases: recordOf(
      loaded.cases.map((chosen) => chosen.name),
      (chosen) => overridesOf(chosen, loaded),
    ),
    facts: loaded.cases.map(factsOf),
    previous: earlier && {
      as_of: earlier.as_of,
      confidence: goalOf(earlier.study).confidence,
      settings: listOf(earlier.study),
    },
  };
  const page = plan.graph.add('report/page', { stage: 'report', label: 'report.html' }, settings, {
    tables: mapValues(Object.fromEntries(tables), (table) => table('parquet')),
    rows: mapValues(Object.fromEntries(tables), (table) => table('rows')),
    previous: earlier && mapValues(earlier.tables, bytesRef),
    estimation: lead.study.market?.parameters ? undefined : notesOfFit(plan, lead.name),
  });
  plan.attachments.set('report.html', page('html'));
}

function notesOfFit({ parts }: PlannedStudy, caseName: string): Ref<RowOf<'notes'>[]> | undefined {
  const notes = parts.flatMap((part) => (part.table === 'notes' && part.case === caseName ? part.rows : []));
  return notes.find(({ source }) => 'node' in source && source.node.task === 'estimate/fit');
}

function factsOf({ name, study }: Case): CaseFacts {
  const { market, optimize, fund, scenarios } = study;
  const offer = market && offerOf(market);
  const named = study.strategies.flatMap((entry) => pointsOf(entry).map((own) => ({ ...own, type: entry.type })));
  const twins = named.flatMap(({ name, type, point }) => {
    const twin = named.find(
      (other) => other.type === 'static-twin' && JSON.stringify(other.point) === JSON.stringify(point),
    );
    return type === 'extended-cppi' && twin ? [[name, twin.name] as [string, string]] : [];
  });
  return {
    name,
    ...goalOf(study),
    method: optimize?.method,
    meanWeight: optimize && 'mean_weight' in optimize ? optimize.mean_weight : undefined,
    discounted: fund?.surplus === 'present-value',
    years: scenarios?.years,
    periodsPerYear: stepsPerYear(scenarios?.step ?? 'year'),
    rates: [...(offer?.factors ?? []), ...(offer?.inputs ?? [])].flatMap(({ name, kind }) =>
      kind === 'rate' ? name : [],
    ),
    types: Object.fromEntries(named.map(({ name, type }) => [name, type])),
    twins,
  };
}
