import { ArraylabError, cx, getEntry } from '@arraylab/core';
import type { Warn } from '@arraylab/core';
import { PathTable } from '@arraylab/core/calibration';
import { fillPattern, readNetworkFile } from '@arraylab/files/internal';
import type { Bench } from '../bench/bench';
import { testPortOf } from '../bench/test-ports';
import type { CorrectionTarget } from './correction';

/** The error terms of the routes that a run uses, from one measured two-port file each. */
export async function readPathFiles(
  bench: Bench,
  { frequenciesHz, routes }: CorrectionTarget,
  warn: Warn,
): Promise<PathTable> {
  const { pathFiles } = bench.config.calibration;
  if (pathFiles === undefined) {
    throw new ArraylabError(
      'BAD_CONFIG',
      'calibration: "method: files" needs pathFiles, such as paths/{vna}_{port}.s2p.',
    );
  }
  const table = new PathTable(frequenciesHz.length, bench.portCount, bench.size.vnaPorts);
  for (const route of routes) {
    for (const [input, port] of route.entries()) {
      if (port === null || table.has(input, port)) continue;
      const name = fillPattern(pathFiles, 'calibration.pathFiles', {
        vna: testPortOf(bench, input),
        port,
      });
      const matrices = await readNetworkFile(bench.folder, name, {
        portCount: 2,
        frequenciesHz,
        interpolate: false,
        warn,
      });
      matrices.forEach((s, point) => {
        const [directivity, inward, outward, match] = [
          getEntry(s, 0, 0),
          getEntry(s, 0, 1),
          getEntry(s, 1, 0),
          getEntry(s, 1, 1),
        ];
        if (cx.abs(cx.mul(inward, outward)) === 0) {
          throw new ArraylabError(
            'CALIBRATION_MISMATCH',
            `${name} has no transmission in one direction. Measure it in both.`,
          );
        }
        table.set(point, input, port, { directivity, match, outward, inward });
      });
    }
  }
  return table;
}
