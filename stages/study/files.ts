import { isRecord } from '../../engine/hash.js';
import { mapValues } from '../../schemas/records.js';

/** The dotted keys that take a path, or `{ file }` with how to read it. */
const INPUTS = [
  /market\.parameters/,
  /(scenarios|tree)\.file/,
  /scenarios\.file\.assets\.[^.]+/,
  /(backtest\.)?liabilities\.(members|cash_flows|mortality(\.(fe)?male)?)/,
];

/** The dotted keys that name an input file, in a study or in one of its cases. */
const FILE_KEY = new RegExp(
  String.raw`^(cases\..+\.)?(history\.(series\..+\.)?(?<!\.(where|columns)\.)file|strategies\.\d+\.module|` +
    String.raw`(${INPUTS.map(({ source }) => source).join('|')})(\.file)?)$`,
);

/** A copy of some settings with each file's path replaced. */
export function mapFiles<T>(settings: T, replace: (path: string, key: string[]) => string, key: string[] = []): T {
  if (typeof settings === 'string') return FILE_KEY.test(key.join('.')) ? (replace(settings, key) as T) : settings;
  if (Array.isArray(settings)) return settings.map((item, i) => mapFiles(item, replace, [...key, `${i}`])) as T;
  if (!isRecord(settings)) return settings;
  return mapValues(settings, (value, name) => mapFiles(value, replace, [...key, name])) as T;
}
