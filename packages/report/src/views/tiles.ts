import { elementSpacingM } from '@arraylab/core';
import type { ArrayPort, PortMap } from '@arraylab/core';
import type { Tile, TileFigure } from '../figure';
import { portName } from '../words';

const toMm = (metres: number): number => Number((metres * 1e3).toFixed(4));

/** The largest rectangle that every element can have without covering another. */
function tileSizeM(ports: readonly ArrayPort[]): [width: number, height: number] {
  const spacingM = elementSpacingM({ ports }) ?? 0.01;
  const [x, y] = [Float64Array.from(ports, ({ xM }) => xM), Float64Array.from(ports, ({ yM }) => yM)];
  const nearest = (along: Float64Array, across: Float64Array, withinM: number): number => {
    let leastM = Infinity;
    for (let a = 0; a < along.length; a++) {
      for (let b = 0; b < a; b++) {
        if (Math.abs(across[a] - across[b]) < withinM)
          leastM = Math.min(leastM, Math.abs(along[a] - along[b]));
      }
    }
    return leastM > 2 * spacingM ? spacingM : Math.max(leastM, 0.3 * spacingM);
  };
  const widthM = nearest(x, y, 0.6 * spacingM);
  return [widthM, nearest(y, x, 0.98 * widthM)];
}

/** The face of the array, with a tile on each of `ports`, which are of one polarization. */
export function arrayFace(
  ports: PortMap['ports'],
  describe: (port: ArrayPort) => Pick<Tile, 'value' | 'outlined'>,
): Omit<TileFigure, 'title' | 'colour'> {
  const [tileWidth, tileHeight] = tileSizeM(ports).map(toMm);
  const tiles = ports.map((port) => ({
    name: portName(port),
    id: port.port,
    x: toMm(port.xM),
    y: toMm(port.yM),
    ...describe(port),
  }));
  return {
    kind: 'tiles',
    x: { label: 'x (mm)' },
    y: { label: 'y (mm)' },
    equalAspect: true,
    tiles,
    tileWidth,
    tileHeight,
  };
}
