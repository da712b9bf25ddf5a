import { ArraylabError, cx, reflectionOfImpedance } from '@arraylab/core';
import type { Complex, RunRecord } from '@arraylab/core';
import type { IdleLoadsConfig } from '../config/correction-schema';
import type { Bench } from '../config/load';
import { parseQuantity } from '../units';
import { fillPattern, readNetworkFile } from './network-file';

const NAMED_LOADS = new Map([
  ['matched', cx.ZERO],
  ['open', cx.ONE],
  ['short', cx.of(-1)],
]);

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

function parseLoad(value: NonNullable<IdleLoadsConfig['load']>, key: string): Complex {
  if (Array.isArray(value)) return cx.of(...value);
  if (!/[a-zΩ]/i.test(String(value)))
    throw refuse(
      `${key}: write ${value} as a resistance, like ${value}ohm, or a reflection, like [${value}, 0].`,
    );
  const named = NAMED_LOADS.get(String(value).toLowerCase());
  return named ?? reflectionOfImpedance(cx.of(parseQuantity(value, 'resistance', `idleLoads.${key}`)));
}

/** Each port's load, by point and then port. A port's own entry outranks its file, and that the common load. */
export async function idleLoadTable(bench: Bench, frequenciesHz: readonly number[]): Promise<Float64Array> {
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
    const own = ports[port] as (typeof ports)[string] | undefined;
    const fromFile =
      own === undefined && files !== undefined
        ? await readNetworkFile(folder, fillPattern(files, 'idleLoads.files', { port }), {
            portCount: 1,
            frequenciesHz,
            interpolate: true,
          })
        : undefined;
    const fixed = parseLoad(own ?? load, own === undefined ? 'load' : `ports.${port}`);
    frequenciesHz.forEach((_, point) =>
      cx.put(table, point * portCount + port - 1, fromFile ? cx.at(fromFile[point].data, 0) : fixed),
    );
  }
  return table;
}
