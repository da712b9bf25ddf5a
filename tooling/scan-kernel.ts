// `npx tsx tooling/scan-kernel.ts` compiles core's kernel.wat into kernel-bytes.ts. The bytes are checked in so that
// core runs from source with no build, and a test holds them to their source.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import loadWabt from 'wabt';

const FOLDER = join(import.meta.dirname, '../packages/core/src/scan');

/** The module, in base64. */
export async function compileScanKernel(): Promise<string> {
  const source = readFileSync(join(FOLDER, 'kernel.wat'), 'utf8');
  const module = (await loadWabt()).parseWat('kernel.wat', source, { simd: true });
  module.validate();
  return Buffer.from(module.toBinary({}).buffer).toString('base64');
}

if (process.argv[1] === import.meta.filename) {
  const header = '// Written from kernel.wat by `npx tsx tooling/scan-kernel.ts`. Do not edit.';
  const declaration = `export const KERNEL_BYTES =\n  '${await compileScanKernel()}';`;
  writeFileSync(join(FOLDER, 'kernel-bytes.ts'), `${header}\n${declaration}\n`);
}
