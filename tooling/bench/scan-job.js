// One thread of the band's scan in scan.bench.ts, written as a user's script would be: it keeps one scanner, and takes
// the next frequency that no thread has taken.
import { parentPort, workerData } from 'node:worker_threads';
import { BeamScanner, matrixRow } from '@arraylab/core';

/** @type {import('./scan.bench').SharedJob} */
const { beams, excitation, frequenciesHz, matrices, next } = workerData;
const stride = 2 * beams.length;
const arcs = new Float64Array(stride * excitation.length);

parentPort?.on('message', (/** @type {Float64Array} */ lastArcs) => {
  const scanner = new BeamScanner(excitation, beams);
  for (let point; (point = Atomics.add(next, 0, 1)) < frequenciesHz.length;) {
    for (const { port } of excitation) {
      const out = arcs.subarray((port - 1) * stride, port * stride);
      scanner.arc(matrixRow(matrices[point], port), port, frequenciesHz[point], out);
    }
    if (point === frequenciesHz.length - 1) lastArcs.set(arcs);
  }
  parentPort?.postMessage('done');
});
