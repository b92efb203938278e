import type { DiskEstimate } from '../../stages/disk.js';
import { size } from './format.js';

export function diskText({ needed, free }: DiskEstimate, subject: string): string {
  const need = `${subject} adds about ${size(needed)} to the cache`;
  if (free === undefined) return `${need}.`;
  if (free > needed) return `${need}; ${size(free)} is free.`;
  const remedy = 'Set scenarios.keep_test_paths to false, choose another --cache, or make room with `keelson gc`.';
  return `warning: ${need}, but only ${size(free)} is free. ${remedy}`;
}
