import { expect, it } from 'vitest';
import { Lane } from './lane';

const times = (factor) => (value) => factor * value;
const threadThat = (does) => () =>
  new URL(
    `data:text/javascript,import { parentPort } from 'node:worker_threads';
    parentPort.on('message', () => { ${does} }).postMessage('ready');`,
  );

it.each([
  ['process.exit(0)', /ended before its work did/],
  ["throw new Error('out of memory')", /out of memory/],
])('fails every task, and does not hang, after %s in its thread', async (does, message) => {
  await using lane = new Lane(times, 2, threadThat(does));
  for (const answer of [lane.ask(1), lane.ask(2)]) await expect(answer).rejects.toThrow(message);
  await expect(lane.ask(3)).rejects.toThrow(message);
});

it.each([
  ['is missing', () => new URL('./absent-worker.js', import.meta.url)],
  ['has no address, as in a CommonJS bundle', () => new URL('./absent-worker.js', undefined)],
])("works in this thread if the worker's file %s", async (_, workerFile) => {
  await using lane = new Lane(times, 2, workerFile);
  expect(await Promise.all([lane.ask(1), lane.ask(4)])).toEqual([2, 8]);
});
