// Packs every package into out/packages, each after its dependencies. With --publish, it then publishes them.
import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, run, workspaces } from './shell.js';

const DESTINATION = 'out/packages';

run('npm run --silent build');
rmSync(join(ROOT, DESTINATION), { recursive: true, force: true });
mkdirSync(join(ROOT, DESTINATION), { recursive: true });
const all = workspaces().map(({ folder }) => `--workspace ${folder}`);
run(`npm pack --silent --ignore-scripts --pack-destination ${DESTINATION} ${all.join(' ')}`);
if (process.argv.includes('--publish')) run('changeset publish');
