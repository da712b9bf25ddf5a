// The scan beside NumPy and scikit-rf. POINTS=5 shortens the band.
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import {
  BeamScanner,
  azElToDirection,
  createExcitation,
  directionToUv,
  gridPortMap,
  matrixRow,
  toRadians,
} from '@arraylab/core';
import type { ComplexMatrix, Excitation, Uv } from '@arraylab/core';
import type { Benchmark, Figure } from './benchmark';
import { PYTHON, timeProcess } from './process';

const ANGLES_RAD = Array.from({ length: 91 }, (_, index) => toRadians(index - 45));
const AZ_EL_BEAMS = ANGLES_RAD.flatMap((elevationRad) =>
  ANGLES_RAD.map((azimuthRad) => directionToUv(azElToDirection({ azimuthRad, elevationRad }))),
);
const SINES = ANGLES_RAD.map((angleRad) => (Math.SQRT1_2 * angleRad) / toRadians(45));
const UV_BEAMS = SINES.flatMap((v) => SINES.map((u) => ({ u, v })));

interface Job {
  readonly beams: readonly Uv[];
  readonly excitation: Excitation;
  readonly frequenciesHz: readonly number[];
  readonly matrices: readonly ComplexMatrix[];
}

/** `next` counts the frequencies that the threads have taken. */
export interface SharedJob extends Job {
  readonly next: Int32Array;
}

const sharedNumbers = (length: number): Float64Array => new Float64Array(new SharedArrayBuffer(8 * length));

function randomJob(columns: number, rows: number, points: number, beams: readonly Uv[]): Job {
  const excitation = createExcitation(
    gridPortMap({ columns, rows, pitchXM: 0.0508, polarizations: ['H'] }),
    'H',
  );
  const size = excitation.length;
  const frequenciesHz = Array.from({ length: points }, (_, index) => 2.7e9 + 2e6 * index);
  const matrices = frequenciesHz.map(() => ({
    size,
    data: new Float64Array(2 * size * size).map(() => (Math.random() - 0.5) / size),
  }));
  return { beams, excitation, frequenciesHz, matrices };
}

/**
 * Every port's ARC at every beam, phase terms included, keeping the last frequency's. Like NumPy's, the runs reuse
 * their output array, so that neither is timed on the system's handing out of fresh memory.
 */
function scanAll(
  { beams, excitation, frequenciesHz, matrices }: Job,
  runs: number,
): { seconds: number; arcs: Float64Array } {
  const stride = 2 * beams.length;
  const arcs = new Float64Array(stride * excitation.length);
  let seconds = Infinity;
  for (let run = 0; run < runs; run++) {
    const startMs = performance.now();
    const scanner = new BeamScanner(excitation, beams);
    matrices.forEach((s, point) => {
      for (const { port } of excitation) {
        scanner.arc(
          matrixRow(s, port),
          port,
          frequenciesHz[point],
          arcs.subarray((port - 1) * stride, port * stride),
        );
      }
    });
    seconds = Math.min(seconds, (performance.now() - startMs) / 1e3);
  }
  return { seconds, arcs };
}

/** The same on several threads. As with NumPy's, their start is not timed. */
async function scanOnThreads(job: Job, threads: number): Promise<{ seconds: number; arcs: Float64Array }> {
  const workerData: SharedJob = { ...job, next: new Int32Array(new SharedArrayBuffer(4)) };
  const arcs = sharedNumbers(2 * job.beams.length * job.excitation.length);
  const script = join(import.meta.dirname, 'scan-job.js');
  const workers = Array.from({ length: threads }, () => new Worker(script, { workerData, execArgv: [] }));
  let seconds = Infinity;
  try {
    for (let run = 0; run < 2; run++) {
      workerData.next[0] = 0;
      const startMs = performance.now();
      for (const worker of workers) worker.postMessage(arcs);
      await Promise.all(workers.map((worker) => once(worker, 'message')));
      seconds = Math.min(seconds, (performance.now() - startMs) / 1e3);
    }
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
  return { seconds, arcs };
}

type PeerTimes = Record<'seconds' | 'productSeconds' | 'steppedSeconds', number>;

/** Runs a peer on every `stride`th beam, and checks that it gets our answer. */
async function runPeer(
  name: string,
  { beams: allBeams, excitation, frequenciesHz, matrices }: Job,
  ours: Float64Array,
  stride: number,
  scratch: string,
): Promise<PeerTimes> {
  const beams = allBeams.filter((_, index) => index % stride === 0);
  const [jobPath, matrixPath, result] = ['job.json', 'matrices.bin', 'result.bin'].map((file) =>
    join(scratch, file),
  );
  writeFileSync(matrixPath, Buffer.concat(matrices.map(({ data }) => new Uint8Array(data.buffer))));
  const [x, y] = [excitation.map(({ xM }) => xM), excitation.map(({ yM }) => yM)];
  const [u, v] = [beams.map((beam) => beam.u), beams.map((beam) => beam.v)];
  writeFileSync(jobPath, JSON.stringify({ x, y, u, v, frequenciesHz, matrices: matrixPath, result }));
  // These would hold OpenBLAS to an older processor's kernels.
  const env = { ...process.env, OPENBLAS_CORETYPE: undefined, OPENBLAS_L2_SIZE: undefined };
  const { stdout } = await timeProcess(PYTHON, [join(import.meta.dirname, 'scan.py'), name, jobPath], env);
  new Float64Array(new Uint8Array(readFileSync(result)).buffer).forEach((theirs, at) => {
    const [index, beam] = [Math.floor(at / 2 / beams.length), Math.floor(at / 2) % beams.length];
    if (!(Math.abs(theirs - ours[2 * (index * allBeams.length + beam * stride) + (at % 2)]) < 1e-9)) {
      throw new Error(`${name} disagrees at port ${index + 1}, beam ${beam}.`);
    }
  });
  return JSON.parse(stdout.slice(stdout.indexOf('{'))) as PeerTimes;
}

function figure(name: string, ours: number, peerName: string, peer: number, target?: number): Figure {
  const ratio = peer / ours;
  const text = (seconds: number): string => `${Number((seconds * 1e3).toPrecision(3))} ms`;
  const goal = target === undefined ? {} : { target: `${target}x`, met: ratio >= target };
  return { name, ours: text(ours), peer: `${peerName} ${text(peer)}`, ratio, ...goal };
}

async function* overBand(scratch: string): AsyncIterable<Figure> {
  const points = Number(process.env.POINTS ?? 51);
  const job = randomJob(16, 16, points, AZ_EL_BEAMS);
  const cores = availableParallelism();
  const [all, one] = [await scanOnThreads(job, cores), await scanOnThreads(job, 1)];
  const numpy = await runPeer('band', job, all.arcs, 1, scratch);
  const name = `256 ports x ${points} points, 91 x 91 AZ/EL beams`;
  const peer = `NumPy on ${cores} cores`;
  yield figure(`${name}, on ${cores} threads`, all.seconds, peer, numpy.seconds, 10);
  yield figure(
    'the same',
    all.seconds,
    'NumPy stepping its phases from one frequency to the next',
    numpy.steppedSeconds,
  );
  yield figure(`${name}, on one thread`, one.seconds, peer, numpy.seconds);
}

const benchmark: Benchmark = async function* (scratch) {
  yield* overBand(scratch);
  for (const [grid, beams] of Object.entries({ 'AZ/EL': AZ_EL_BEAMS, 'u/v': UV_BEAMS })) {
    const lattice = randomJob(16, 16, 1, beams);
    const single = scanAll(lattice, 7);
    const numpy = await runPeer('product', lattice, single.arcs, 1, scratch);
    const name = `256 ports, 91 x 91 ${grid} beams, on one core`;
    yield figure(name, single.seconds, 'NumPy on all cores, with its phase terms', numpy.seconds, 3);
    yield figure(name, single.seconds, "NumPy's matrix product alone", numpy.productSeconds);
  }

  const sweep = randomJob(16, 8, 201, AZ_EL_BEAMS);
  const swept = scanAll(sweep, 2);
  const skrf = await runPeer('s_active', sweep, swept.arcs, 400, scratch);
  yield figure(
    '128 ports x 201 points, per beam',
    swept.seconds / sweep.beams.length,
    'scikit-rf s_active',
    skrf.seconds,
    20,
  );
};
export default benchmark;
