import { describe, expect, it } from 'vitest';
import { parseTouchstone, readTouchstone, toSingleEnded } from '../index';
import { largestError, parse } from '../testing/networks';

const V2 = [
  '[Version] 2.1',
  '# Hz S RI R 50',
  '[Number of Ports] 1',
  '[Number of Frequencies] 2',
  '[Network Data]',
];
const twoPort = (parameter, ...keywords) => [
  '[Version] 2.0',
  `# Hz ${parameter} RI R 50`,
  '[Number of Ports] 2',
  '[Two-Port Data Order] 12_21',
  ...keywords,
  '[Network Data]',
];

describe('parameters', () => {
  // 50 ohm in series, then 100 ohm in shunt: Z = [150 100; 100 100], so that S = [1/4 1/2; 1/2 0] at 50 ohm.
  it.each([
    ['Z', '150 0 100 0 100 0 100 0', '3 0 2 0 2 0 2 0'],
    ['Y', '0.02 0 -0.02 0 -0.02 0 0.03 0', '1 0 -1 0 -1 0 1.5 0'],
    ['H', '50 0 1 0 -1 0 0.01 0', '1 0 -1 0 1 0 0.5 0'],
    ['G', `${1 / 150} 0 ${-2 / 3} 0 ${2 / 3} 0 ${100 / 3} 0`, `${1 / 3} 0 ${2 / 3} 0 ${-2 / 3} 0 ${2 / 3} 0`],
  ])('turns %s into S, plain in version 2 and normalised in version 1', (kind, plain, normalised) => {
    for (const { s } of [
      parse('a.ts', ...twoPort(kind), `1 ${plain}`),
      parse('a.s2p', `# Hz ${kind} RI R 50`, `1 ${normalised}`),
    ]) {
      expect([s(1, 1), s(1, 2), s(2, 1), s(2, 2)].flat()).toEqual([0.25, 0, 0.5, 0, 0.5, 0, 0, 0]);
    }
  });

  it('reads the per-port references of version 1.1', () => {
    const { header, ohms } = parse('a.txt', '# GHz S RI R 25 75', '1 0 0 1 0 1 0 0 0');
    expect([header.version, ohms()]).toEqual(['1.1', [25, 0, 75, 0]]);
  });

  it('turns mixed modes into single-ended ports, with the sign of a reversed pair', () => {
    // Port 1 reflects 0.5 and port 2 reflects 0.1. D2,1 is (a2 - a1) / sqrt 2.
    const { points, header } = parse(
      'a.ts',
      ...twoPort('S', '[Mixed-Mode Order] D2,1 C2,1'),
      '1 .3 0 -.2 0 -.2 0 .3 0',
    );
    const point = toSingleEnded(points[0], header.mixedModeOrder);
    expect(largestError([point], [{ s: { data: [0.5, 0, 0, 0, 0, 0, 0.1, 0] } }])).toBeLessThan(1e-15);
    expect([...point.referenceOhms]).toEqual([50, 0, 50, 0]);
  });

  it('reads nan as not measured, and -inf dB as zero', () => {
    const { s } = parse('a.s2p', '# Hz S DB', '1 -inf 0 NaN 0 0 -nan(ind) 0 0');
    expect([s(1, 1), s(2, 1), s(1, 2), s(2, 2)].flat()).toEqual([0, 0, NaN, NaN, NaN, NaN, 1, 0]);
  });
});

describe('a file as people save it', () => {
  const clean =
    '! Port[1] = Süd\n# GHz S RI R 50.5\n1.5 0.25 -0.5 1e-3 2 3 4 5 6\n2.5 0.125 -0.5 1e-3 2 3 4 5 6\n';
  it.each(
    Object.entries({
      'UTF-16 BE': Buffer.from(`\uFEFF${clean}`, 'utf16le').swap16(),
      'UTF-16 without a mark': Buffer.from(clean, 'utf16le'),
      'CR CR LF': clean.replaceAll('\n', '\r\r\n'),
      'no final line end': clean.trimEnd(),
      'decimal commas': clean.replaceAll('.', ','),
      'semicolons and empty rows': `${clean.replaceAll('.', ',').replace(/(?<=[^!=\]]) /g, ';')};;;\n`,
      'no-break spaces and typographic minus signs': clean.replace(/ -/g, '\u00a0−'),
      'a title': `Chamber run 3\n\n${clean}`,
      'a DOS end mark': `${clean}\x1a`,
    }),
  )('reads %s', (_, content) => {
    const { header, points } = parseTouchstone(content, { name: 'A.S2P' });
    expect(points).toEqual(parseTouchstone(clean).points);
    expect(header.portNames).toEqual(['Süd', '']);
  });

  it('counts lines the same under every line end', () => {
    for (const end of ['\n', '\r', '\r\n', '\r\r\n']) {
      expect(() => parseTouchstone(['# Hz S RI', '', '', '1 0 0', '2 x 0', ''].join(end))).toThrow(
        /line 5: "x"/,
      );
    }
  });
});

describe('refusals', () => {
  it.each([
    ['a.s1p', [''], /line 1: .*empty/],
    ['a.s1p', ['# THz S RI'], /line 1: .*"THz"/],
    ['a.s1p', ['# GHz MHz S RI'], /both GHz and MHz/],
    ['a.s1p', ['# GHz S RI R -50'], /above zero/],
    ['a.s3p', ['# GHz H RI'], /only for two/],
    ['a.s3p', ['# GHz S RI R 50 75', '1 0 0'], /2 references for 3 ports/],
    ['a.s1p', ['GHz S RI R 75 #', '1 0 0'], /line 1/],
    ['a.s1p', ['Hz S RI R 75', '1 0 0'], /line 1: .*lost its #/],
    ['a.s1p', ['1x 0 0', '2 0 0'], /line 1: "1x"/],
    ['a.s1p', ['# Hz S RI', '1 0 0', '# GHz S RI', '2 0 0'], /line 3: a different option line/],
    ['a.s1p', ['# Hz S RI', '1 0 0 0 0 0 0 0 0'], /line 2: .*9 numbers.*extension/],
    ['a.s2p', ['# Hz S RI', '1 0 0', '2 0 0', '3 0 0'], /line 2: .*3 numbers.*needs 9/],
    [
      'a.s3p',
      ['# Hz S RI', '1 0 0 0 0 0 0', '0 0 0 0 0', '0 0 0 0 0 0', '2 0 0 0 0 0 0'],
      /line 3: a number is missing/,
    ],
    ['a.s1p', ['# MHz S RI', '2,700 0.5 0.25'], /line 2: "2,700" is ambiguous/],
    ['a.dat', ['# Hz S RI', '1 0 0 0 0'], /fits no port count/],
    ['a.s1p', ['# Hz S RI', '1 -inf 0'], /infinite/],
    ['a.s1p', ['# Hz S MA', '1 0.5 -inf'], /infinite/],
    ['a.s1p', ['# Hz Z RI', '1 -1 0'], /line 2: .*no S-parameters/],
    ['a.s1p', ['# Hz S RI', '1 0 0', '! Port Impedance 9 0', '2 0 0'], /line 4: only some points/],
    ['a.s1p', ['# Hz S RI', '1 0 0', '! Port Impedance 9'], /line 3: .*1 numbers/],
    ['a.ts', ['[Version] 3.0'], /2.0 or 2.1/],
    ['a.ts', ['[Version] 2.0', '[Sparse Matrix Mapping]'], /not a keyword/],
    ['a.ts', [...V2, '1 0 0'], /announces 2 frequencies.*truncated/],
    ['a.ts', [...V2, '1 0 0', '2 0 0', '3 0 0', '[End]'], /has 3/],
    ['a.ts', [...V2, '1 0 0', '2 0 0', '[End]', '3 0 0'], /line 9: .*follows \[End\]/],
    ['a.ts', twoPort('S', '[Mixed-Mode Order] D1,2 S2'), /port 1 in one S/],
    ['a.ts', twoPort('S', '[Reference] 50 75', '[Mixed-Mode Order] D1,2 C1,2'), /different references/],
  ])('%s %j', (name, lines, message) => {
    expect(() => parse(name, ...lines)).toThrow(message);
  });

  it.each([
    ['1.250000e-01', '1.250000e-0'],
    ['1.250000e-01', '1.25'],
    ['0.125000', '0.125'],
    ['0.125000', '0'],
    ['-161.20', '-16'],
    ['0.123456789012', '0.1234'],
  ])('a file of numbers like %s that stops at %s', (whole, cut) => {
    const lines = Array.from({ length: 20 }, (_, at) => `${at + 1} ${whole} ${at < 19 ? whole : cut}`);
    expect(() => parseTouchstone(['# Hz S RI', ...lines].join('\n'))).toThrow(/line 21: .*truncated/);
  });

  it('only warns of a last number that may have dropped a zero', () => {
    const warnings = [];
    const text = '# Hz S MA\n1 1 -30.1234\n2 1 -30.2345\n3 1 -30.3456\n4 1 -30.456';
    expect(parseTouchstone(text, { warn: (message) => warnings.push(message) }).points).toHaveLength(4);
    expect(warnings).toEqual([expect.stringMatching(/line 5: .*may be cut short/)]);
  });

  it.each([
    ['a header', 'a.ts', ['[Version] 2.0\n[Number of Ports] 1000000000\n']],
    ['an extension', 'a.s1000000000p', ['# Hz S RI\n1 0 0\n']],
    [
      'an endless line',
      'a.s2p',
      { [Symbol.iterator]: () => ({ next: () => ({ value: '1 '.repeat(50_000) }) }) },
    ],
    [
      'endless comments',
      'a.s2p',
      { [Symbol.iterator]: () => ({ next: () => ({ value: '!\n'.repeat(50_000) }) }) },
    ],
  ])('%s beyond the limits', async (_, name, chunks) => {
    await expect(readTouchstone(chunks, { name })).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
  });
});
