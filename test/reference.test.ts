// The reference pages and the JSON Schema are made from the program itself. `vitest -u` renews them.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { alternatives, benchJsonSchema, choicesOf, itemsOf } from '../apps/measure/src/config/json-schema';
import { createProgram } from '../apps/measure/src/program';
import { ROOT } from './support/needs';

const withSubcommands = (command, name) => [
  [name, command],
  ...command.commands.flatMap((child) => withSubcommands(child, `${name} ${child.name()}`)),
];
const COMMANDS = withSubcommands(createProgram(), 'arraylab');

function helpOf(command) {
  let text = '';
  command.configureOutput({ writeOut: (part) => (text += part), getOutHelpWidth: () => 110 }).outputHelp();
  return text;
}

it.each(COMMANDS)('%s --help has an example', (name, command) => {
  expect(helpOf(command)).toMatch(new RegExp(`Examples?:\\n  ${name}\\s`));
});

it('docs/commands.md is the help of every command', async () => {
  const intro =
    'Results go to stdout, and progress and warnings to stderr. With `--json`, stdout is one JSON value. The exit code is 1 for a\n' +
    'failure, 2 for a failed `--require-pass`, and 130 after Ctrl-C. Output is plain when piped or under `NO_COLOR`.';
  const sections = COMMANDS.map(([name, command]) => `## ${name}\n\n\`\`\`text\n${helpOf(command)}\`\`\`\n`);
  await expect([`# Commands\n\n${intro}\n`, ...sections].join('\n')).toMatchFileSnapshot(
    join(ROOT, 'docs/commands.md'),
  );
});

/** A table row for each key below `node`. Shapes told apart by `type` have their own page. */
function rowsOf(node, path) {
  const [shape, ...others] = alternatives(node.type === 'array' ? itemsOf(node) : node).filter(
    ({ properties }) => properties,
  );
  if (!shape || others.length > 0) return [];
  return Object.entries(shape.properties).flatMap(([key, child]) => {
    const name = `${path}${node.type === 'array' ? '[]' : ''}${path && '.'}${key}`;
    const fallback =
      typeof child.default === 'object' || child.default === undefined ? '' : `\`${child.default}\``;
    const choices =
      choicesOf(child).length > 1
        ? ` (${[...new Set(choicesOf(child).map(String))].map((choice) => `\`${choice}\``).join(', ')})`
        : '';
    return [
      `| \`${name}\` | ${shape.required?.includes(key) ? 'required' : fallback} | ${child.description}${choices} |`,
      ...rowsOf(child, name),
    ];
  });
}

it('docs/config.md and bench.schema.json describe every key', async () => {
  const schema = benchJsonSchema();
  const intro =
    '`arraylab init` writes one, with the JSON Schema beside it for your editor. Keys may be in any letter case, and values take\n' +
    'units, such as `2.9GHz`, `50.8mm` or `60mil`. The keys under `switch` depend on [its kind](switches-and-sensors.md),\nand so do those under [`calibration.module`](calibration.md#an-electronic-module).';
  const page = `# bench.yaml\n\n${intro}\n\n| Key | Default | Meaning |\n| --- | --- | --- |\n${rowsOf(schema, '').join('\n')}\n`;
  expect(page).not.toContain('undefined');
  await expect(page).toMatchFileSnapshot(join(ROOT, 'docs/config.md'));
  await expect(`${JSON.stringify(schema, null, 2)}\n`).toMatchFileSnapshot(
    join(ROOT, 'apps/measure/bench.schema.json'),
  );
});

it('every link in the manual leads somewhere', () => {
  const pages = [
    'README.md',
    ...readdirSync(join(ROOT, 'docs'))
      .filter((name) => name.endsWith('.md'))
      .map((name) => `docs/${name}`),
  ];
  const anchorsOf = (path) =>
    [...readFileSync(path, 'utf8').matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = pages.flatMap((page) =>
    [...readFileSync(join(ROOT, page), 'utf8').matchAll(/\]\((?!http)([^)#\s]*)#?([^)\s]*)\)/g)].flatMap(
      ([link, file, anchor]) => {
        const target = join(ROOT, file ? join(dirname(page), file) : page);
        return existsSync(target) && (!anchor || anchorsOf(target).includes(anchor))
          ? []
          : [`${page}: ${link}`];
      },
    ),
  );
  expect(broken).toEqual([]);
});
