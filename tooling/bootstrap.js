// Installs and builds whatever is missing, so that `npm start` and `npm test` work alone in a fresh clone.
// Plain JavaScript, because it runs before any compiler is installed.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const root = join(import.meta.dirname, '..');
const stampPath = join(root, 'node_modules', '.arraylab-lock-hash');

/** @param {string} command A fixed command line. The shell is what finds `npm.cmd` on Windows. */
function run(command) {
  const env = { ...process.env, TURBO_TELEMETRY_DISABLED: '1', TURBO_NO_UPDATE_NOTIFIER: '1' };
  const { status } = spawnSync(command, { cwd: root, env, shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) {
    console.error(`"${command}" failed; its output is above.`);
    process.exit(status ?? 1);
  }
}

const lockHash = createHash('sha256')
  .update(readFileSync(join(root, 'package-lock.json')))
  .digest('hex');
if (!existsSync(stampPath) || readFileSync(stampPath, 'utf8') !== lockHash) {
  run('npm ci --include=dev --ignore-scripts --no-audit --no-fund');
  writeFileSync(stampPath, lockHash);
}
run('npm run --silent build');
