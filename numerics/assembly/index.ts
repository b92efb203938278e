// What is not a formula of its own lane's values. numerics/runtime.ts states what each function does.
export * from './play';
export * from './random';
export * from './transfer';

export function firstFreeByte(): usize {
  return __heap_base;
}
