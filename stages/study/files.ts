import { isRecord } from '../../engine/hash.js';
import { mapValues } from '../../schemas/records.js';

/** The dotted keys that name an input file, in a study or in one of its cases. */
const FILE_KEY =
  /^(cases\..+\.)?(history\.(series\..+\.)?file|market\.parameters|(scenarios|tree)\.file|(backtest\.)?liabilities\.(members|mortality|cash_flows)|strategies\.\d+\.module)$/;

/** A copy of some settings with each file's path replaced. */
export function mapFiles<T>(settings: T, replace: (path: string, key: string[]) => string, key: string[] = []): T {
  if (typeof settings === 'string') return FILE_KEY.test(key.join('.')) ? (replace(settings, key) as T) : settings;
  if (Array.isArray(settings)) return settings.map((item, i) => mapFiles(item, replace, [...key, `${i}`])) as T;
  if (!isRecord(settings)) return settings;
  return mapValues(settings, (value, name) => mapFiles(value, replace, [...key, name])) as T;
}
