import { readFileSync } from 'node:fs';
import type { CodeIndex } from '../engine/fingerprint.js';

const readJson = (path: string) => JSON.parse(readFileSync(new URL(path, import.meta.url), 'utf8'));

export const PACKAGE: { version: string; dependencies: Record<string, string> } = readJson('../../package.json');

export const CODE: CodeIndex = readJson('./code.json');
