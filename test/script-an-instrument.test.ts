import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { submatrix } from '@arraylab/core';
import { expect, it } from 'vitest';
import { ROOT } from './support/needs';
import { codeBlocks, execute } from './support/scripts';
import { dipoles, readPoints, virtualRun, worstError } from './support/virtual-run';

const PAGE = 'docs/script-an-instrument.md';

it("the manual's script saves the pair that it routes, and prints what the page shows", async () => {
  const frequenciesHz = Array.from({ length: 21 }, (_, point) => 2.7e9 + point * 20e6);
  const array = dipoles(2, 2, frequenciesHz);
  const { folder, virtual } = await virtualRun(array);
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'), 'junction');
  writeFileSync(join(folder, 'pair.mjs'), codeBlocks(PAGE, 'js')[0].replaceAll("'arraylab/", "'@arraylab/"));

  const args = ['pair.mjs', virtual.vna.address, virtual.switch.address];
  const printed = await execute(process.execPath, args, { cwd: folder });
  expect(printed).toEqual({ code: 0, stdout: codeBlocks(PAGE, 'text')[0], stderr: '' });
  const pair = array.network.map(({ s, frequencyHz }) => ({ frequencyHz, s: submatrix(s, [0, 2]) }));
  expect(worstError(await readPoints(join(folder, 'm_1_3.s2p')), pair)).toBeLessThan(1e-6);
  expect(readFileSync(join(folder, 'pair.svg'), 'utf8')).toContain('Coupling from port 1 to port 3');
});
