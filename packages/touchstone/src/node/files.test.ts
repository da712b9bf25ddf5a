import { createReadStream, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import {
  encodeTouchstone,
  formatTouchstone,
  openTouchstone,
  readTouchstone,
  writeTouchstone,
} from '../index';
import { parse, randomNetwork, temporaryFolder } from '../testing/networks';

const folder = temporaryFolder();
const network = randomNetwork({ ports: 5 });

it('reads a path, a URL, text, bytes, a file and streams alike', async () => {
  const path = join(folder, 'with spaces.s5p');
  await writeTouchstone(path, network);
  const bytes = readFileSync(path);
  const file = new File([bytes], 'a.s5p');
  const sources = [
    path,
    pathToFileURL(path),
    String(bytes),
    bytes,
    await file.arrayBuffer(),
    file,
    file.stream(),
  ];
  for (const source of [...sources, createReadStream(path, 'utf8'), encodeTouchstone(network)]) {
    expect((await readTouchstone(source)).points).toEqual(network);
  }
});

it('writes and reads a gzipped file of several chunks, and refuses it when cut', async () => {
  const [path, large] = [join(folder, 'a.s64p.gz'), randomNetwork({ ports: 64, points: 14 })];
  await writeTouchstone(path, large);
  const { points } = await readTouchstone(path);
  expect(
    points.every(({ s }, at) => Buffer.from(s.data.buffer).equals(Buffer.from(large[at].s.data.buffer))),
  ).toBe(true);
  expect(points).toHaveLength(14);
  writeFileSync(path, readFileSync(path).subarray(0, -5));
  await expect(readTouchstone(path)).rejects.toMatchObject({ code: 'TRUNCATED_FILE' });
});

it('yields points before the source ends, and releases it when the loop is left', async () => {
  let isReleased = false;
  function* endless() {
    try {
      yield '# Hz S RI\n';
      for (let hz = 1; ; hz++) yield `${hz} 0 0\n`;
    } finally {
      isReleased = true;
    }
  }
  for await (const { frequencyHz } of await openTouchstone(endless())) if (frequencyHz === 3) break;
  expect(isReleased).toBe(true);
});

it('keeps the old file, and leaves nothing else, when writing fails', async () => {
  const path = join(folder, 'kept', 'a.s5p');
  await writeTouchstone(path, network);
  await expect(writeTouchstone(path, [network[1], network[0]])).rejects.toThrow(/increase/);
  await expect(writeTouchstone(path, randomNetwork({ ports: 2 }))).rejects.toThrow(/\.s2p/);
  await expect(writeTouchstone(path, network, { matrixFormat: 'Lower' })).rejects.toThrow(/would lose data/);
  expect(readdirSync(join(folder, 'kept'))).toEqual(['a.s5p']);
  expect((await readTouchstone(path)).points).toEqual(network);
});

it('says why a file cannot be read', async () => {
  await expect(readTouchstone(join(folder, 'absent.s2p'))).rejects.toThrow(
    /absent.s2p: there is no such file/,
  );
  await expect(readTouchstone(folder)).rejects.toMatchObject({ code: 'CANNOT_READ' });
});

it('keeps names and comments as ASCII text that cannot become data or a reference', async () => {
  const comments = ['50 Ω, Süd\n# GHz Z', 'Data is not renormalized', 'Port[1] = stale'];
  const text = await formatTouchstone(network.values(), {
    comments,
    portNames: ['a\n1', 'b'],
    version: '2.1',
  });
  const { header, warnings } = parse('a.ts', text);
  expect(header.comments.slice(0, 2)).toEqual(['50 ohm, Sud', '# GHz Z']);
  expect([header.portNames, warnings]).toEqual([['a\\u000a1', 'b', '', '', ''], []]);
});

it.each(['RI', 'MA', 'DB'])('keeps zero and not measured apart in %s', async (format) => {
  const { points } = parse('a.s2p', '# Hz S RI', '1 0 0 nan nan 1 0 0 0');
  const text = await formatTouchstone(points, { format });
  expect([...parse('a.s2p', text).points[0].s.data]).toEqual([0, 0, 1, 0, NaN, NaN, 0, 0]);
});
