import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect } from 'vitest';
import { forEachFile } from './each-file';
import { ROOT } from './needs';

export const BIN = join(ROOT, 'apps/measure/bin/arraylab.js');
const children = new Set();
const folders = [];

forEachFile(() =>
  afterAll(() => {
    for (const child of children) child.kill('SIGKILL');
    children.clear();
    for (const folder of folders.splice(0)) rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }),
);

/** A folder that is removed after the test file. */
export function scratchFolder() {
  folders.push(mkdtempSync(join(tmpdir(), 'arraylab-')));
  return folders.at(-1);
}

/** Starts the built command. `output` grows as it runs, and `finished` resolves when it exits. */
export function startCli(args, options = {}) {
  const child = spawn(process.execPath, [BIN, ...args.map(String)], options);
  children.add(child);
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  const finished = new Promise((resolve) => child.on('close', (code) => resolve({ code, ...output })));
  return { child, output, finished };
}

export function runCli(args, options) {
  const { child, finished } = startCli(args, options);
  child.stdin.end();
  return finished;
}

/** Runs a command that must succeed, with `--json`, and returns what it printed. */
export async function cliJson(args, options) {
  const { code, stdout, stderr } = await runCli([...args, '--json'], options);
  expect(code, stderr).toBe(0);
  return JSON.parse(stdout);
}

/** Runs a command that must fail with a message and no stack trace, and returns the message. */
export async function cliError(args, options) {
  const { code, stderr } = await runCli(args, options);
  expect(code, stderr).toBeGreaterThan(0);
  expect(stderr).not.toMatch(/^\s+at |unexpected; set/m);
  return stderr;
}
