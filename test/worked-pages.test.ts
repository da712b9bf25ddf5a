// The manual's worked examples of patterns and of a unit cell: their commands run, and print what the pages show.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { runCli, scratchFolder, startCli } from './support/cli';
import { codeBlocks } from './support/scripts';

/** Without `--plot`, which is slow and has its own tests. */
const commandsOf = (page) =>
  codeBlocks(page, 'sh').map((line) =>
    line
      .trim()
      .replace(/"| --plot \S+/g, '')
      .split(' ')
      .slice(1),
  );

async function expectPrintedAsShown(page, commands, cwd) {
  const printed = [];
  for (const command of commands) {
    const { code, stdout, stderr } = await runCli(command, { cwd });
    expect(code, stderr).toBe(0);
    printed.push(...stdout.split('\n'));
  }
  const shown = codeBlocks(page, 'text').join('').trimEnd().split('\n');
  expect(shown.filter((line) => line !== '...' && !printed.includes(line))).toEqual([]);
}

it('get-patterns.md leads from a simulated bench to element patterns and a beam', async () => {
  const [page, cwd] = ['docs/get-patterns.md', scratchFolder()];
  const [simulate, ...commands] = commandsOf(page);
  writeFileSync(join(cwd, 'one-element.csv'), codeBlocks(page, 'csv')[0]);
  const { output, child } = startCli(simulate, { cwd });
  while (!output.stdout.includes('Wrote bench.yaml') && child.exitCode === null) await sleep(20);
  // A coarser table is quicker to write, and changes nothing that is printed.
  const quick = commands.map((command) => (command[0] === 'aep' ? [...command, '--step', 45] : command));
  await expectPrintedAsShown(page, quick, cwd);

  const broadsideGainsDbi = ['gain.csv', 'fields.csv', 'eep/port1.csv'].map((name) =>
    Number(/^1,0,0,.*,(.*)$/m.exec(readFileSync(join(cwd, name), 'utf8'))[1]).toFixed(2),
  );
  expect(broadsideGainsDbi).toEqual(['5.17', '5.27', '5.28']);
});

it('design-a-cell.md leads from a first size to a cell that meets its goals', async () => {
  const [page, cwd] = ['docs/design-a-cell.md', scratchFolder()];
  writeFileSync(join(cwd, 'cell.yaml'), codeBlocks(page, 'yaml')[0]);
  // Each further thread would spend longer starting than solving.
  const commands = commandsOf(page).map((command) =>
    command[1] === 'cell' ? [...command, '--threads', 1] : command,
  );
  await expectPrintedAsShown(page, commands, cwd);
});
