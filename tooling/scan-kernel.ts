// `npx tsx tooling/scan-kernel.ts` compiles each kernel.wat of core into its kernel-bytes.ts. The bytes are checked in
// so that core runs from source with no build, and a test holds them to their source.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import loadWabt from 'wabt';

const SOURCE = join(import.meta.dirname, '../packages/core/src');
const FOLDERS = ['scan', 'patterns/beams', 'network', 'analysis'];

/** The module, in base64. */
export async function compileScanKernel(folder = 'scan'): Promise<string> {
  const source = readFileSync(join(SOURCE, folder, 'kernel.wat'), 'utf8');
  const module = (await loadWabt()).parseWat('kernel.wat', source, { simd: true });
  module.validate();
  return Buffer.from(module.toBinary({}).buffer).toString('base64');
}

if (process.argv[1] === import.meta.filename) {
  const header = '// Written from kernel.wat by `npx tsx tooling/scan-kernel.ts`. Do not edit.';
  for (const folder of FOLDERS) {
    const declaration = `export const KERNEL_BYTES =\n  '${await compileScanKernel(folder)}';`;
    writeFileSync(join(SOURCE, folder, 'kernel-bytes.ts'), `${header}\n${declaration}\n`);
  }
}
