import { Console } from 'node:console';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { InputError } from '../../errors.js';
import type { LoadedModule } from '../../finance/strategies/custom.js';
import type { Runnable } from '../../finance/strategies/index.js';
import type { ModuleSource, StrategySettings } from '../../schemas/strategies.js';

/** What `import ... from 'keelson'` gives a strategy, wherever the package is installed. */
const SHIM = 'export const defineStrategy = (strategy) => strategy;\n';

const loaded = new Map<string, Promise<LoadedModule>>();

/** Loads a user's module from the text in the task's settings, never from its files, which may have changed since. */
export async function runnable(strategy: StrategySettings): Promise<Runnable> {
  if (strategy.type !== 'module') return strategy;
  const key = JSON.stringify(strategy.source);
  const module = loaded.get(key) ?? load(strategy.source);
  loaded.set(key, module);
  return { ...strategy, options: frozen(structuredClone(strategy.options)), module: await module };
}

/** Options that a strategy could change would carry one scenario's state into the next. */
function frozen<T>(value: T): T {
  if (typeof value === 'object' && value !== null) Object.values(value).forEach(frozen);
  return Object.freeze(value);
}

async function load({ entry, files }: ModuleSource): Promise<LoadedModule> {
  // Standard output is for results, which a strategy's console.log must not corrupt.
  globalThis.console = new Console(process.stderr);
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'keelson-module-')));
  const root = `${pathToFileURL(join(folder, 'user')).href}/`;
  const locate = (error: unknown) => {
    const place = (error as Error | undefined)?.stack?.split(root)[1]?.match(/^[^:\n]+:\d+/)?.[0];
    return place && decodeURI(place);
  };
  const tree = {
    'package.json': '{ "type": "module" }',
    'node_modules/keelson/package.json': '{ "type": "module", "exports": "./index.js" }',
    'node_modules/keelson/index.js': SHIM,
    ...Object.fromEntries(Object.entries(files).map(([path, text]) => [`user/${path}`, text])),
  };
  let exported: { default?: unknown };
  try {
    for (const [path, text] of Object.entries(tree)) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), text);
    }
    exported = await import(pathToFileURL(join(folder, 'user', entry)).href).catch((error) => {
      const place = locate(error);
      // Node's further lines advise on the temporary folder.
      const [cause] = `${error}`.split('\n');
      const remedy = cause.includes('ES module scope') ? 'Use `import` and `export default`' : 'Correct it';
      throw new InputError(`${entry} could not be loaded: ${cause}${place ? `, at ${place}` : ''}. ${remedy}.`);
    });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
  if (typeof exported.default === 'function')
    return { file: entry, decide: exported.default as LoadedModule['decide'], locate };
  throw new InputError(
    `${entry} has no function as its default export. Add \`export default (state, options) => weights\`.`,
  );
}
