import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import * as browser from './browser';
import { formatTouchstone, parseTouchstone, readTouchstone, TouchstoneError } from './index';
import { largestError, randomNetwork } from './testing/networks';

const RUNS = { seed: 2024, numRuns: Number(process.env.PROPERTY_RUNS ?? 250) };

const files = fc
  .record({
    ports: fc.integer({ min: 1, max: 9 }),
    points: fc.integer({ min: 1, max: 4 }),
    seed: fc.nat(),
    version: fc.constantFrom('1.0', '1.1', '2.0', '2.1'),
    format: fc.constantFrom('RI', 'MA', 'DB'),
    parameter: fc.constantFrom('S', 'S', 'Y', 'Z', 'H', 'G'),
    frequencyUnit: fc.constantFrom('Hz', 'kHz', 'MHz', 'GHz'),
    matrixFormat: fc.constantFrom('Full', 'Lower', 'Upper'),
  })
  .map(({ ports, points, seed, ...options }) => {
    const isHybrid = 'HG'.includes(options.parameter);
    if (options.version < '2' || isHybrid) options.matrixFormat = 'Full';
    const ohms = options.version === '1.0' ? 75 : [50, 75, 12.5, 100, 1, 377, 50, 50, 33.3];
    const symmetric = options.matrixFormat !== 'Full';
    return {
      network: randomNetwork({ ports: isHybrid ? 2 : ports, points, seed, ohms, symmetric }),
      options,
    };
  });

const outcomeOf = async (read) => {
  const warnings = [];
  try {
    return { ...(await read({ warn: (message) => warnings.push(message) })), warnings };
  } catch (error) {
    if (!(error instanceof TouchstoneError)) throw error;
    return { failure: error.message };
  }
};

it('reads back what it writes, in every version and format, without a warning', () =>
  fc.assert(
    fc.asyncProperty(files, async ({ network, options }) => {
      const text = await formatTouchstone(network, options);
      const { header, points, warnings } = await outcomeOf((heard) => parseTouchstone(text, heard));
      const { version, ...stated } = options;
      expect(header).toMatchObject(stated);
      expect(header.version).toBe(version === '1.1' && header.portCount === 1 ? '1.0' : version);
      expect(warnings).toEqual([]);
      expect(points.map(({ frequencyHz, referenceOhms }) => ({ frequencyHz, referenceOhms }))).toEqual(
        network.map(({ frequencyHz, referenceOhms }) => ({ frequencyHz, referenceOhms })),
      );
      const isExact = options.format === 'RI' && options.parameter === 'S';
      expect(largestError(points, network)).toBeLessThanOrEqual(isExact ? 0 : 1e-13);
    }),
    RUNS,
  ));

const SNIPPETS = [
  '\n',
  '\r',
  ' ',
  '!',
  '#',
  '[',
  ']',
  '-',
  '.',
  ',',
  'e',
  '9',
  '0',
  'nan',
  '-inf',
  '1e999',
  '\0',
  '\xff',
  '\xfe',
]
  .concat([
    '\n[End]\n',
    '\n[Noise Data]\n',
    '\n[Reference] 1\n',
    '\n! Port Impedance 1 2\n',
    '\n[Number of Ports] 4096\n',
  ])
  .concat([
    '\n[Mixed-Mode Order] D1,2 C1,2\n',
    '\n[Begin Information]\n',
    '\n# Z R (1+1j)\n',
    '\n[Version] 2.0\n',
  ]);
const mutations = fc.array(
  fc.tuple(fc.nat(), fc.constantFrom(0, 0, 1, 2, 30, 1e6), fc.constantFrom('', '', ...SNIPPETS)),
  { maxLength: 4 },
);

function mutate(text, changes) {
  return changes.reduce((result, [place, removed, added]) => {
    // Half of the changes go to the header, where the logic is.
    const at = (place >> 1) % ((place % 2 ? result.length : 160) + 1);
    return result.slice(0, at) + added + result.slice(at + removed);
  }, text);
}

const SAVED_AS = [
  (text) => Buffer.from(text, 'latin1'),
  (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`),
  (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r')}`, 'utf16le'),
  (text) => gzipSync(text),
];

it('gives the same result, warnings or error however the bytes are split', () =>
  fc.assert(
    fc.asyncProperty(
      files,
      mutations,
      fc.constantFrom(...SAVED_AS),
      fc.array(fc.integer({ min: 1, max: 90 }), { minLength: 1 }),
      fc.constantFrom(readTouchstone, browser.readTouchstone),
      async ({ network, options }, changes, save, sizes, read) => {
        const text = await formatTouchstone(network.slice(0, 2), options);
        const bytes = save(mutate(`! 20 °C\n${text}`, changes.slice(3)));
        const chunks = [];
        for (let at = 0; at < bytes.length; at += chunks.at(-1).length) {
          chunks.push(bytes.subarray(at, at + sizes[chunks.length % sizes.length]));
        }
        expect(await outcomeOf((heard) => read(chunks, heard))).toEqual(
          await outcomeOf((heard) => read(bytes, heard)),
        );
      },
    ),
    RUNS,
  ));

it('gives a well-formed result or a coded error for a mutated file', () =>
  fc.assert(
    fc.asyncProperty(
      files,
      mutations,
      fc.constantFrom('a.ts', 'a.s2p', 'a.s3p'),
      async ({ network, options }, changes, name) => {
        const bytes = Buffer.from(mutate(await formatTouchstone(network, options), changes), 'latin1');
        const { failure, header, points = [] } = await outcomeOf(() => parseTouchstone(bytes, { name }));
        if (failure) expect(failure).toMatch(/^a\.\w+, line [1-9]\d*: /);
        for (const { frequencyHz, s, referenceOhms } of points) {
          expect(frequencyHz >= 0 && frequencyHz < Infinity).toBe(true);
          expect([s.data.length, referenceOhms.length]).toEqual([
            2 * header.portCount ** 2,
            2 * header.portCount,
          ]);
          expect(s.data.includes(Infinity) || s.data.includes(-Infinity)).toBe(false);
        }
      },
    ),
    { ...RUNS, numRuns: 8 * RUNS.numRuns },
  ));

it.each(['1.0', '2.0'])(
  'never reads a wrong number from a version %s file cut at any byte',
  async (version) => {
    const network = randomNetwork({ ports: 3 });
    const text = await formatTouchstone(network, { version });
    for (let length = 0; length < text.length; length++) {
      const { points = [] } = await outcomeOf(() =>
        parseTouchstone(text.slice(0, length), { name: 'a.s3p' }),
      );
      expect(points, `cut at ${length}`).toEqual(network.slice(0, points.length));
      if (version === '2.0') expect([0, 3]).toContain(points.length);
    }
  },
);
