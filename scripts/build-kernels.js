import { writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

/** Compiles the kernels into a module of their own, so that they load without a file and are hashed like any import. */
export async function buildKernels() {
  // With the lowest addresses unused, constant offsets fold into the loads.
  const options = [
    '--enable',
    'simd',
    '--runtime',
    'stub',
    '-O3',
    '--noAssert',
    '--lowMemoryUnused',
    '--importTable',
    '--use',
    'abort=',
  ];
  let wasm;
  const { error, stderr } = await asc.main(['numerics/assembly/index.ts', '--outFile', 'kernels.wasm', ...options], {
    writeFile: (_name, bytes) => {
      wasm = Buffer.from(bytes);
    },
  });
  if (error) throw new Error(`The kernels did not compile:\n${stderr}`);
  writeFileSync('numerics/kernels.generated.ts', `export const WASM: string = '${wasm.toString('base64')}';\n`);
}
