// `npm run bench` runs every benchmark; `npm run bench -- scan touchstone` runs those named.
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Benchmark, Figure } from './benchmark';

function describe({ name, ours, peer, ratio, target, met }: Figure): string {
  const parts = [ours, peer, ratio === undefined ? undefined : `ratio ${ratio.toFixed(2)}`];
  if (target) parts.push(`target ${target}: ${met ? 'met' : 'MISSED'}`);
  return `  ${name}: ${parts.filter(Boolean).join(' | ')}`;
}

const known = readdirSync(import.meta.dirname).flatMap((file) => /^(.*)\.bench\.ts$/.exec(file)?.[1] ?? []);
const asked = process.argv.slice(2);
const unknown = asked.find((name) => !known.includes(name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Choose from: ${known.join(', ')}.`);
  process.exit(1);
}

console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}`);
for (const name of asked.length > 0 ? asked : known) {
  console.log(name);
  const scratch = mkdtempSync(join(tmpdir(), 'arraylab-bench-'));
  try {
    const benchmark = ((await import(`./${name}.bench.ts`)) as { default: Benchmark }).default;
    for await (const figure of benchmark(scratch)) console.log(describe(figure));
  } catch (error) {
    console.error(`  failed: ${error instanceof Error ? error.message : String(error)}`);
    process.exitCode = 1;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
