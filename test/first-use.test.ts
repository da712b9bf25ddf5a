import { join } from 'node:path';
import { analyzeBeam, gridPortMap } from '@arraylab/core';
import { networkPointAt } from '@arraylab/core/internal';
import { formatPortsCsv, openInput } from '@arraylab/files';
import { analyzeToFolder } from '@arraylab/report/results';
import { dipoleArray, dipoleArrayPatterns } from '@arraylab/simulator';
import { writeTouchstone } from '@arraylab/touchstone';
import { afterEach, expect, it, vi } from 'vitest';
import { runAnalyze } from '../apps/measure/src/actions/analyze';
import { runBeam } from '../apps/measure/src/actions/beam';
import { init } from '../apps/measure/src/init/init';
import { writePatterns } from '../apps/measure/src/virtual/patterns';
import { folder, save } from '../packages/files/src/testing/scratch';

const pair = (pitchXM) => gridPortMap({ columns: 2, rows: 1, pitchXM, polarizations: ['H'] });
const twoPort = () => save('pair.s2p', '# GHz S RI R 50\n1 0.1 0.2 0.03 0.04 0.03 0.04 0.15 -0.1\n');

async function printedBy(command) {
  const write = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
  write.mockClear();
  vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  await command();
  return write.mock.calls.map(([text]) => text).join('');
}

afterEach(() => vi.restoreAllMocks());

it.each([
  ['millimetres', 0.15, []],
  ['inches', 0.15 / 25.4, ['5.91 mm apart, which is 0.02 wavelengths at 1 GHz']],
  ['centimetres', 0.015, ['15 mm apart, which is 0.05 wavelengths at 1 GHz']],
  ['mils', 0.15 / 0.0254, ['5910 mm apart, which is 20 wavelengths at 1 GHz']],
])('warns of a half-wave pitch in %s only if that unit is wrong', async (_, pitchM, expected) => {
  const [input, map] = [await openInput(twoPort()), pair(pitchM)];
  const results = [
    await analyzeToFolder(input, map, join(folder, 'out'), {}),
    await analyzeBeam(input, map, 1e9, { thetaDeg: 20, phiDeg: 0 }),
    await networkPointAt(input, map, 1e9),
  ];
  for (const { warnings } of results) {
    expect(warnings.filter((line) => line.includes('mm apart'))).toEqual(
      expected.map((words) => expect.stringContaining(words)),
    );
  }
});

it('says how to write a limit that was given as a return loss', async () => {
  const options = {
    grid: '2x1',
    pitch: '150mm',
    polarizations: 'H',
    limit: '10',
    out: join(folder, 'limit'),
  };
  await expect(runAnalyze(twoPort(), options)).rejects.toThrow(/-10dB for a return loss of 10 dB/);
});

it('says so when init has guessed the pitch', async () => {
  const start = (name, options) =>
    printedBy(() => init(join(folder, name), { grid: '3x2', yes: true, ...options }));
  expect(await start('guessed.yaml')).toContain('50.8mm is a guess');
  expect(await start('given.yaml', { pitch: '50mm' })).not.toContain('is a guess');
});

it("says that a beam's patterns name no frequency, and prints an exact null as none", async () => {
  const map = gridPortMap({ columns: 2, rows: 2, pitchXM: 0.0508, polarizations: ['H'] });
  const [matrix, patterns] = [join(folder, 'dipoles.s4p'), join(folder, 'eep.csv')];
  await writeTouchstone(matrix, dipoleArray(map, [2.9e9]));
  await writePatterns(patterns, dipoleArrayPatterns(map, 2.9e9, 2.9e9));
  const ports = save('dipoles.csv', formatPortsCsv(map));
  const text = await printedBy(() => runBeam(matrix, { ports, patterns, freq: '2.9GHz', theta: '30' }));
  expect(text).toContain('name no frequency, and are taken to be at 2.9 GHz');
  expect(text).toContain('Cross-polarization (Ludwig 3): none');
});
