import { mkdir } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { misuse } from '@arraylab/core/internal';
import { underservedPorts } from '@arraylab/engine/internal';
import { refuseForeignFile } from '@arraylab/files/internal';
import { replaceFile } from '@arraylab/touchstone';
import type { Bench } from '../bench/load';
import { drawOutlines, outlineWiring } from '../wiring/outline';
import { drawWiring, PICTURE_MARK } from '../wiring/picture';

/** The wiring as `plan` prints it. Cables that are moved by hand have none. */
export function describeWiring({ config, wiring, testPorts }: Bench): string[] {
  if (config.switch.type === 'manual') return [];
  return [
    'Wiring, with the position of a switch at the start of each branch',
    ...drawOutlines(outlineWiring(wiring, testPorts)),
    '',
  ];
}

/** Writes the picture that `plan --wiring` asks for. */
export async function writeWiringPicture(path: string, bench: Bench): Promise<void> {
  if (!/\.svg$/i.test(path)) throw misuse('--wiring draws an SVG file, so its name must end in .svg.');
  await refuseForeignFile(path, new RegExp(PICTURE_MARK), 'a picture of the wiring');
  const picture = drawWiring({
    title: `The wiring in ${basename(bench.path)}`,
    outlines: outlineWiring(bench.wiring, bench.testPorts),
    ports: bench.portMap.ports.map(({ port }) => port).sort((a, b) => a - b),
    underserved: new Set(underservedPorts(bench).groups.flatMap(({ ports }) => ports)),
  });
  await mkdir(dirname(path), { recursive: true });
  await replaceFile(path, picture);
}
