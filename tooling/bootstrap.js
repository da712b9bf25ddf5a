// Installs and builds whatever is missing, so that `npm start` and `npm test` work alone in a fresh clone.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, run } from './shell.js';

const stampPath = join(ROOT, 'node_modules', '.arraylab-lock-hash');
const lockHash = createHash('sha256')
  .update(readFileSync(join(ROOT, 'package-lock.json')))
  .digest('hex');
if (!existsSync(stampPath) || readFileSync(stampPath, 'utf8') !== lockHash) {
  run('npm ci --include=dev --ignore-scripts --no-audit --no-fund');
  writeFileSync(stampPath, lockHash);
}
run('npm run --silent build:js');
