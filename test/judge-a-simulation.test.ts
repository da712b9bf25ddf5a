import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { runCli, scratchFolder } from './support/cli';
import { describeNeeding, PYTHON, ROOT } from './support/needs';
import { codeBlocks, execute } from './support/scripts';
import { commandsOf, expectShownOutput } from './support/task-page';

const PAGE = 'docs/judge-a-simulation.md';
let cwd;
let printed = '';

beforeAll(async () => {
  cwd = scratchFolder();
  for (const name of ['coupling.s30p', 'ports.csv'])
    copyFileSync(join(ROOT, 'test/fixtures/dipole-5x3-mirrored', name), join(cwd, name));
  for (const command of commandsOf(PAGE)) {
    const { code, stdout, stderr } = await runCli(command, { cwd });
    expect(code, stderr).toBe(0);
    printed += stdout;
  }
}, 120_000);

it("the page's commands print what it shows", () => {
  expectShownOutput(PAGE, ['Format', 'Every element', 'Specification', 'port'], printed);
});

describeNeeding(['python3-scikit-rf'], "the page's Python", () => {
  it('finds the same worst ARC from the exported matrix', async () => {
    const { code, stdout, stderr } = await execute(PYTHON, ['-c', codeBlocks(PAGE, 'python')[0]], { cwd });
    expect(code, stderr).toBe(0);
    expect(stdout).toMatch(/^-6\.11 dB\npass$/m);
  });
});
