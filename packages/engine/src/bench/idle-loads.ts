import { ArraylabError, cx } from '@arraylab/core';
import type { RunRecord, Warn } from '@arraylab/core';
import { SYSTEM_OHMS } from '@arraylab/core/calibration';
import { fillPattern, readIdleLoad } from '@arraylab/files/internal';
import type { IdleLoad } from '@arraylab/files/internal';
import type { Bench } from './bench';

const refuse = (message: string): ArraylabError => new ArraylabError('BAD_CONFIG', `idleLoads: ${message}`);

export function idleLoadMethod({ config, wiring }: Bench): RunRecord['correction']['idleLoads'] {
  const { method, load, ports, files } = config.idleLoads;
  const isGiven = (load ?? ports ?? files) !== undefined;
  const paths = config.calibration.method;
  if (method === 'given' && !isGiven) throw refuse('"method: given" needs load, ports or files.');
  if (method === 'none') return 'none';
  if (paths === 'none') {
    if (method === 'auto' && !isGiven) return 'none';
    throw refuse(
      'the loads can only be corrected once the paths are. Choose a calibration.method, or set "method: none" here.',
    );
  }
  if (method === 'fit') return 'fitted';
  if (isGiven) return 'given';
  if (paths !== 'vna') return 'fitted';
  return wiring.idleTermination === 'open' ? 'given' : 'none';
}

/** The correction takes one load for each port, so a switch that gives a port several leaves an error behind. */
export function describeChangingIdleLoads({ wiring, portCount }: Bench): string[] {
  const ports = wiring.changingIdleLoads?.filter((port) => port <= portCount) ?? [];
  if (ports.length === 0) return [];
  const more = ports.length > 8 ? ` and ${ports.length - 8} more` : '';
  return [
    `The load on ${ports.length === 1 ? 'port' : 'ports'} ${ports.slice(0, 8).join(', ')}${more}, while idle, changes with the route, ` +
      'because it lies beyond a switch that moves for other ports. The correction takes one load for each port, so the ' +
      'difference between those loads stays in the results. To avoid that, give each such port a terminated switch that can open.',
  ];
}

/** Each port's load, by point and then port. A port's own entry outranks its file, and that the common load. */
export async function idleLoadTable(
  bench: Bench,
  frequenciesHz: readonly number[],
  warn: Warn,
): Promise<Float64Array> {
  const { config, portMap, portCount, wiring, folder } = bench;
  const {
    load = wiring.idleTermination === 'open' ? 'open' : 'matched',
    ports = {},
    files,
  } = config.idleLoads;
  const table = new Float64Array(2 * frequenciesHz.length * portCount);
  if (idleLoadMethod(bench) === 'none') return table;
  const unknown = Object.keys(ports).find((key) => !portMap.ports.some(({ port }) => String(port) === key));
  if (unknown !== undefined) throw refuse(`ports lists "${unknown}", which is not a port of the array.`);

  for (const { port } of portMap.ports) {
    const own = ports[port] as IdleLoad | undefined;
    const file = files === undefined ? undefined : fillPattern(files, 'idleLoads.files', { port });
    const key = own === undefined ? (file ? 'files' : 'load') : `ports.${port}`;
    const reflections = await readIdleLoad(own ?? (file ? { file } : load), {
      folder,
      frequenciesHz,
      referenceOhms: SYSTEM_OHMS,
      refuse: (problem) => refuse(`${key}: ${problem}`),
      warn,
    });
    reflections.forEach((reflection, point) => cx.put(table, point * portCount + port - 1, reflection));
  }
  return table;
}
