import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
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

/** Runs a peer on every `stride`th beam, and checks that it gets our answer. */
async function runPeer(
  name: string,
  { beams: allBeams, excitation, frequenciesHz, matrices }: Job,
  ours: Float64Array,
  stride: number,
  scratch: string,
): Promise<{ seconds: number; productSeconds: number }> {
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
  return JSON.parse(stdout.slice(stdout.indexOf('{'))) as { seconds: number; productSeconds: number };
}

function figure(name: string, ours: number, peerName: string, peer: number, target?: number): Figure {
  const ratio = peer / ours;
  const text = (seconds: number): string => `${(seconds * 1e3).toPrecision(3)} ms`;
  const goal = target === undefined ? {} : { target: `${target}x`, met: ratio >= target };
  return { name, ours: text(ours), peer: `${peerName} ${text(peer)}`, ratio, ...goal };
}

const benchmark: Benchmark = async function* (scratch) {
  for (const [grid, beams] of Object.entries({ 'AZ/EL': AZ_EL_BEAMS, 'u/v': UV_BEAMS })) {
    const lattice = randomJob(16, 16, 1, beams);
    const once = scanAll(lattice, 7);
    const numpy = await runPeer('product', lattice, once.arcs, 1, scratch);
    const name = `256 ports, 91 x 91 ${grid} beams, on one core`;
    yield figure(name, once.seconds, 'NumPy on all cores, with its phase terms', numpy.seconds, 3);
    yield figure(name, once.seconds, "NumPy's matrix product alone", numpy.productSeconds);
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
