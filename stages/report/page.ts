import { sha256 } from '../../engine/hash.js';
import { readParquet } from '../../formats/read-parquet.js';
import type { RowOf, TableName } from '../../schemas/tables.js';
import { type CaseFacts, Edition, type Listing, type Presentation, type Tables } from './page/edition.js';
import { html, isEmpty, Markup, type Section } from './page/html.js';
import { render } from './page/render.js';
import { STYLE } from './page/theme.js';
import { audit } from './sections/audit.js';
import { backtest } from './sections/backtest.js';
import { cases } from './sections/cases.js';
import { changes, type Previous } from './sections/changes.js';
import { frontiers } from './sections/frontiers.js';
import { markets } from './sections/markets.js';
import { outlook } from './sections/outlook.js';
import { recommendation } from './sections/recommendation.js';
import { strategies } from './sections/strategies.js';
import { tree } from './sections/tree.js';
import { validation } from './sections/validation.js';

/** Laid out as the study file is, so that `status` can name a change in the user's own keys. */
interface Settings {
  name: string;
  as_of: string | null;
  version: string;
  report: Presentation;
  /** Of the case that is shown in full, with defaults filled in. */
  study: Listing;
  /** What each case overrides. */
  cases: Record<string, Listing>;
  /** These follow from the above. The first case is shown in full. */
  facts: CaseFacts[];
  previous?: Previous;
}

/** Published Parquet files, by their tables' names. */
type Files = Record<string, Uint8Array>;

interface Inputs {
  tables: Files;
  rows: Record<string, number>;
  previous?: Files;
  /** Those of the first case's notes that its estimator wrote, in a statistician's words. */
  estimation?: RowOf<'notes'>[];
}

/** The largest table, of which tree_scenarios holds all that is drawn. */
const UNUSED: TableName = 'tree_policy';

async function tablesIn(files: Files): Promise<Tables> {
  const tables: Tables = {};
  for (const [name, bytes] of Object.entries(files))
    if (name !== UNUSED) tables[name] = (await readParquet(bytes)).rows;
  return tables;
}

/** report.html: one file, with no script and nothing to fetch. */
export default async function page(settings: Settings, inputs: Inputs) {
  const { report, previous } = settings;
  const tables = await tablesIn(inputs.tables);
  const editions = settings.facts.map((facts) => new Edition(tables, facts, report, settings.cases[facts.name]));
  const [lead] = editions;
  const firstWith = (table: TableName) => editions.find((edition) => edition.rows(table).length > 0) ?? lead;
  const before = previous && new Edition(await tablesIn(inputs.previous ?? {}), lead.facts, report);
  const published = Object.entries(inputs.tables).map(([name, bytes]) => ({
    name,
    rows: inputs.rows[name],
    hash: sha256(bytes),
  }));
  const technical = (inputs.estimation ?? []).map(({ message }) => message);
  const sections = [
    recommendation(lead, firstWith('stability'), technical),
    ...(previous && before ? [changes(lead, before, previous, settings.study)] : []),
    outlook(lead),
    tree(lead, firstWith('stability')),
    strategies(lead),
    frontiers(firstWith('frontier'), lead),
    cases(editions),
    backtest(editions),
    markets(lead),
    validation(lead, technical),
    audit(lead, settings.version, settings.study, published),
  ];
  const shown = sections.filter(({ body }) => !isEmpty(body));
  return { html: new TextEncoder().encode(await render(documentOf(settings, shown))) };
}

function documentOf({ name, as_of, report, facts: [lead] }: Settings, sections: Section[]): Markup {
  const anchor = ({ title }: Section) => title.toLowerCase().replace(/\W+/g, '-');
  const about = [
    'Asset-liability report',
    as_of && ` as of ${as_of}`,
    lead.name !== 'base' && `, case ${lead.name}`,
    `. Amounts are in ${report.unit ?? "the study's own unit of money"}.`,
  ];
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${name}${as_of && `, ${as_of}`}</title>
<style>${new Markup([STYLE])}</style>
</head>
<body>
<header><h1>${name}</h1><p>${about}</p></header>
<nav>${sections.map((section) => html`<a href="#${anchor(section)}">${section.title}</a>`)}</nav>
<main>
${sections.map((section) => html`<section id="${anchor(section)}"><h2>${section.title}</h2>\n${section.body}</section>\n`)}
</main>
</body>
</html>
`;
}
