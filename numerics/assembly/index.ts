// The block kernels, in AssemblyScript. numerics/kernels.ts states what each one does.
export * from './arithmetic';
export * from './covariance';
export * from './elementary';
export * from './fused';
export * from './random';
export * from './transfer';

export function firstFreeByte(): usize {
  return __heap_base;
}
