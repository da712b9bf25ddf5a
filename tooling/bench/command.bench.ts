import { join } from 'node:path';
import type { Benchmark } from './benchmark';
import { ARRAYLAB_BIN, timeArraylab, timeProcess } from './process';
import type { Timed } from './process';

async function medianSeconds(time: () => Promise<Timed>): Promise<number> {
  const seconds: number[] = [];
  while (seconds.length < 11) seconds.push((await time()).seconds);
  return seconds.sort((a, b) => a - b)[5];
}

const benchmark: Benchmark = async function* (scratch) {
  const help = await medianSeconds(() => timeProcess(process.execPath, [ARRAYLAB_BIN, '--help']));
  const bare = await medianSeconds(() => timeProcess(process.execPath, ['-e', '']));
  yield {
    name: 'arraylab --help',
    ours: `${help.toFixed(3)} s`,
    peer: `bare Node ${bare.toFixed(3)} s`,
    ratio: help / bare,
    target: 'under 0.2 s',
    met: help < 0.2,
  };
  const { seconds } = await timeArraylab(['demo', '--out', join(scratch, 'demo')]);
  yield { name: 'arraylab demo', ours: `${seconds.toFixed(1)} s`, target: 'under 25 s', met: seconds < 25 };
};

export default benchmark;
