import { gridPortMap } from '@arraylab/core';
import type { NetworkPoint } from '@arraylab/core';
import { dipoleArray } from './array/dipole-array';
import { completeOptions } from './options';
import type { BenchOptions } from './options';
import { Network } from './physics/network';
import { RunningBench } from './running-bench';
import type { VirtualBench } from './virtual-bench';

/** The array that a bench serves when it is given none. */
export const DEFAULT_ARRAY = {
  grid: { columns: 8, rows: 8, pitchXM: 0.0508 },
  startHz: 2.7e9,
  stopHz: 3.1e9,
  points: 21,
} as const;

function defaultNetwork(): Iterable<NetworkPoint> {
  const { grid, startHz, stopHz, points } = DEFAULT_ARRAY;
  const stepHz = (stopHz - startHz) / (points - 1);
  return dipoleArray(
    gridPortMap(grid),
    Array.from({ length: points }, (_, point) => startHz + point * stepHz),
  );
}

/** Serves a VNA, a switch and a control socket on free ports, in front of a network. */
export async function startBench(options: BenchOptions = {}): Promise<VirtualBench> {
  const complete = completeOptions(options);
  const bench = new RunningBench(
    await Network.from(options.network ?? defaultNetwork(), options.signal),
    complete,
  );
  try {
    await bench.start();
  } catch (error) {
    await bench.close();
    throw error;
  }
  return bench;
}
