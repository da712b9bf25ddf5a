import { spawn } from 'node:child_process';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';

export const ARRAYLAB_BIN = join(import.meta.dirname, '../../apps/measure/bin/arraylab.js');
/** Debian's Python, which is the one that sees Debian's Python packages. */
export const PYTHON = '/usr/bin/python3';

export interface Timed {
  readonly seconds: number;
  readonly stdout: string;
  /** Peak resident memory; known for Node processes only. */
  readonly peakMegabytes: number;
}

// On Linux a child's maxRSS starts from its parent's, and the parent may hold a simulator, so VmHWM is read there.
const REPORT_PEAK = `data:text/javascript,${encodeURIComponent(`
  import { readFileSync, writeSync } from 'node:fs';
  import { isMainThread } from 'node:worker_threads';
  const ownPeak = () => /VmHWM:\\s*(\\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1];
  if (isMainThread) process.on('exit', () => writeSync(3, process.platform === 'linux' ? ownPeak() : String(process.resourceUsage().maxRSS)));
`)}`;

/** Runs a program to its end, and rejects if it fails. */
export async function timeProcess(program: string, args: string[], env = process.env): Promise<Timed> {
  const startMs = performance.now();
  const child = spawn(program, args, { env, stdio: ['ignore', 'pipe', 'pipe', 'pipe'] });
  const exit = new Promise((resolve, reject) => child.on('close', resolve).on('error', reject));
  const [code, stdout, stderr, peak] = await Promise.all([
    exit,
    ...[1, 2, 3].map((descriptor) => text(child.stdio[descriptor] as Readable)),
  ]);
  if (code !== 0) throw new Error(`${program} ${args.join(' ')}: ${stderr}`);
  return {
    seconds: (performance.now() - startMs) / 1e3,
    stdout,
    peakMegabytes: (parseFloat(peak) * 1024) / 1e6,
  };
}

export const timeNode = (args: string[]): Promise<Timed> =>
  timeProcess(process.execPath, ['--import', REPORT_PEAK, ...args]);

export const timeArraylab = (args: string[]): Promise<Timed> => timeNode([ARRAYLAB_BIN, ...args]);
