import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { ArraylabError, gridPortMap, uniformReference } from '@arraylab/core';
import type { NetworkPoint, Warn } from '@arraylab/core';
import { infiniteCouplingMatrix } from '@arraylab/core/design';
import type { FedDipoleArray } from '@arraylab/core/design';
import { formatPortsCsv } from '@arraylab/files';
import { replaceFile, writeTouchstone } from '@arraylab/touchstone';
import { Progress } from '../terminal/progress';
import { complex, describeSlab, describeSpacing, mm } from './text';

const EARLIER_RESULT = /^(?:coupling\.s\d+p|ports\.csv|run\.json|journal\.bin)$/i;

/** Writes the S matrix of a part of the infinite array, and its port map, into a folder that holds neither. */
export async function writeFinitePart(
  array: FedDipoleArray,
  size: { columns: number; rows: number; samples?: number; warn?: Warn },
  frequenciesHz: readonly number[],
  folder: string,
): Promise<{ touchstone: string; ports: string }> {
  const map = gridPortMap({ ...size, pitchXM: array.pitchXM, pitchYM: array.pitchYM, polarizations: ['H'] });
  const earlier = (await readdir(folder).catch(() => [])).find((name) => EARLIER_RESULT.test(name));
  if (earlier)
    throw new ArraylabError(
      'OUTPUT_EXISTS',
      `${folder} already holds ${earlier}. Choose another folder with --out.`,
    );

  const progress = new Progress('Frequencies');
  function* points(): Generator<NetworkPoint> {
    for (const [index, frequencyHz] of frequenciesHz.entries()) {
      progress.update(index, frequenciesHz.length);
      const s = infiniteCouplingMatrix(array, frequencyHz, size);
      yield { frequencyHz, s, referenceOhms: uniformReference(s.size, 50) };
    }
  }
  const comments = [
    'Simulated, not measured: arraylab design infinite.',
    `${size.columns} x ${size.rows} elements of an infinite array of printed dipoles, so there are no edge effects.`,
    `Dipoles ${mm(array.lengthM)} x ${mm(array.widthM)} at ${describeSpacing(array)}, on ${describeSlab(array)}.`,
    `An ideal lossless network makes each 50 ohm port look like ${complex(array.portOhms, 3)} ohm to its dipole.`,
  ];
  const files = {
    touchstone: join(folder, `coupling.s${map.ports.length}p`),
    ports: join(folder, 'ports.csv'),
  };
  await writeTouchstone(files.touchstone, points(), { comments }).finally(() => progress.clear());
  await replaceFile(files.ports, formatPortsCsv(map));
  return files;
}
