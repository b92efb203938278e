import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { dictionary } from '../../scripts/write-dictionary.js';
import { ROOT, shipped } from '../cli/rig.js';

it('has the data dictionary that `npm run docs` writes', () => {
  expect(shipped('docs/tables.md')).toBe(dictionary());
});

it('links only to files that exist, and from the README to every page', () => {
  const pages = readdirSync(join(ROOT, 'docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : []));
  const linksIn = (page) =>
    [...shipped(page).matchAll(/\]\(([^)#:]+)(#[^)]*)?\)/g)].map(([, path]) => join(dirname(page), path));
  const all = ['README.md', 'data/README.md', ...pages];
  expect(all.flatMap(linksIn).filter((path) => !existsSync(join(ROOT, path)))).toEqual([]);
  expect(linksIn('README.md')).toEqual(expect.arrayContaining(pages));
});
