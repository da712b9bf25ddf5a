import { gridPortMap } from '@arraylab/core';
import { dipoleArray, SWITCH_KINDS } from '@arraylab/simulator';

/** Eight ports: few enough to be quick, and enough for a tree of two levels. */
export function tinyArray() {
  const portMap = gridPortMap({ columns: 2, rows: 2, pitchXM: 0.05 });
  return { portMap, network: [...dipoleArray(portMap, [2.8e9, 2.9e9, 3e9])] };
}

/** The simulator's options for each kind of switch on each of its network links. */
export const SWITCHES = {
  ...Object.fromEntries(SWITCH_KINDS.map((kind) => [kind, { switch: kind }])),
  'mini-circuits over HTTP': { switch: 'mini-circuits', switchHttp: true },
  'tree over HTTP': { switch: 'tree', switchHttp: true },
};
