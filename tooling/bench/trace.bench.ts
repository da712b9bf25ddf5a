import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gridPortMap } from '@arraylab/core';
import { dipoleArray, startBench } from '@arraylab/simulator';
import { connectVna } from '@arraylab/vna';
import type { Benchmark } from './benchmark';
import { PYTHON, timeNode, timeProcess } from './process';

const SWEEP = { startHz: 2.7e9, stopHz: 3.1e9, points: 100_001 };
const READS = 40;
const ROUNDS = 3;
const SELECT = "CALC1:PAR:SEL 'ARRAYLAB_S21'";
const QUERY = 'CALC1:DATA? SDATA';
const SCPI_URL = pathToFileURL(join(import.meta.dirname, '../../packages/scpi/dist/index.js')).href;

const OURS = `
  import { connectScpi } from ${JSON.stringify(SCPI_URL)};
  const client = await connectScpi(process.argv[1]);
  await client.write("${SELECT}");
  const ms = [];
  let values;
  while (ms.length < ${READS}) {
    const startMs = performance.now();
    values = await client.queryNumbers('${QUERY}', { binary: { bits: 64, byteOrder: 'little' } });
    ms.push(performance.now() - startMs);
  }
  await client.close();
  console.log(JSON.stringify({ ms, count: values.length, last: values.at(-1) }));`;

// Tuned, PyVISA reads large chunks and does not stop at each LF in the data.
const PYVISA = `
import json, sys, time, numpy, pyvisa
vna = pyvisa.ResourceManager('@py').open_resource(sys.argv[1], read_termination='\\n', write_termination='\\n', timeout=20000)
vna.write("${SELECT}")
def usual():
    return vna.query_binary_values('${QUERY}', datatype='d', container=numpy.array)
def tuned():
    vna.write('${QUERY}')
    length = int(vna.read_bytes(int(vna.read_bytes(2)[1:])))
    return numpy.frombuffer(vna.read_bytes(length + 1, chunk_size=length + 1), '<f8', length // 8)
if sys.argv[2] == 'tuned':
    vna.read_termination = None
ms = []
for _ in range(${READS}):
    start = time.perf_counter()
    values = globals()[sys.argv[2]]()
    ms.append(1e3 * (time.perf_counter() - start))
print(json.dumps({'ms': ms, 'count': len(values), 'last': float(values[-1])}))`;

interface Reads {
  readonly ms: number[];
  readonly count: number;
  readonly last: number;
}

function medianMs(rounds: readonly Reads[]): number {
  const sorted = rounds.flatMap(({ ms }) => ms).sort((a, b) => a - b);
  return sorted[sorted.length >> 1];
}

/** One 100,001-point binary trace, read by each client in its own process from the same simulated PNA. */
const benchmark: Benchmark = async function* () {
  const map = gridPortMap({ columns: 2, rows: 1, pitchXM: 0.05 });
  await using bench = await startBench({
    network: dipoleArray(map, [SWEEP.startHz, SWEEP.stopHz]),
    switch: 'manual',
  });
  bench.moveCable(1, 1);
  bench.moveCable(2, 3);
  await using vna = await connectVna(bench.vna.address);
  await vna.configure(SWEEP);
  const expected = (await vna.sweep()).s.at(-3);

  const resource = `TCPIP::${bench.vna.address.replace(':', '::')}::SOCKET`;
  const rounds: Record<'ours' | 'usual' | 'tuned', Reads[]> = { ours: [], usual: [], tuned: [] };
  for (let round = 0; round < ROUNDS; round++) {
    for (const [client, results] of Object.entries(rounds)) {
      const { stdout } = await (client === 'ours'
        ? timeNode(['--input-type=module', '-e', OURS, resource])
        : timeProcess(PYTHON, ['-c', PYVISA, resource, client]));
      const reads = JSON.parse(stdout) as Reads;
      if (reads.count !== 2 * SWEEP.points || reads.last !== expected)
        throw new Error(`${client} misread the trace`);
      results.push(reads);
    }
  }

  const oursMs = medianMs(rounds.ours);
  for (const style of ['usual', 'tuned'] as const) {
    const peerMs = medianMs(rounds[style]);
    yield {
      name: `read a 100,001-point binary trace, beside ${style} PyVISA`,
      ours: `${oursMs.toFixed(1)} ms`,
      peer: `PyVISA ${peerMs.toFixed(1)} ms`,
      ratio: oursMs / peerMs,
      target: 'no slower',
      met: oursMs <= peerMs,
    };
  }
};

export default benchmark;
