// Faults that users have reported against other Touchstone readers and writers.
import { renormalize } from '@arraylab/core';
import { expect, it } from 'vitest';
import { formatTouchstone, parseTouchstone } from './index';
import { largestError, parse, randomNetwork } from './testing/networks';

const version2 = (ports, ...lines) => [
  '[Version] 2.0',
  '# GHz S RI R 50',
  `[Number of Ports] ${ports}`,
  '[Number of Frequencies] 1',
  ...lines,
  '[End]',
];
const RAW = ['!Data is not renormalized', '# GHZ S RI'];
const zeros = (count) => Array(count).fill(0).join(' ');

it('1. keeps S21 and S12 apart in a version 1 two-port', () => {
  const { s } = parse('a.s2p', '# GHz S RI', '1 11 0 21 0 12 0 22 0');
  expect([s(2, 1)[0], s(1, 2)[0]]).toEqual([21, 12]);
});

it('2. takes every digit of the extension as the port count', () => {
  expect(parse('a.s12p', '# GHz S RI').header.portCount).toBe(12);
  expect(parse('a.s12p', '# GHz S RI', `1 ${zeros(286)} 7 8`).s(12, 12)).toEqual([7, 8]);
});

it('3. reads a unit that touches the #', () => {
  expect(parse('a.s1p', '#MHz S RI R 50', '100 0 0').points[0].frequencyHz).toBe(100e6);
});

it('4. reads an indented option line', () => {
  expect(parse('a.s1p', '   #   HZ   S   RI   R   75', '5 0 0').ohms()).toEqual([75, 0]);
});

it('5. reads an option line that ends in a space', () => {
  const { ohms, warnings } = parse('a.s1p', '# Hz S RI R 60.0 ', '5 0 0');
  expect([ohms(), warnings]).toEqual([[60, 0], []]);
});

it('6. reads HZ, and writes Hz', async () => {
  const { points } = parse('a.s1p', '# HZ S RI R 50', '5 0 0');
  expect(await formatTouchstone(points)).toBe('# Hz S RI R 50\n5 0 0\n');
});

it('7. reads dB as 20 log10 of the magnitude', () => {
  expect(parse('a.s1p', '# Hz S DB R 50', '1 -20 90').s(1, 1)).toEqual([0, 0.1]);
});

it('8. reads comments, continuation lines, MA and tabs together', () => {
  const { s } = parse(
    'a.s3p',
    '! a',
    '#\tGHz\tS\tMA',
    '1\t1 0\t2 0\t3 0 ! row',
    '! b',
    '\t4 0 5 0 6 180',
    '7 0 8 -90 9 0',
  );
  expect([...s(2, 3), ...s(3, 2)]).toEqual([-6, 0, 0, -8]);
});

it('9. reads a five-port with a repeated option line', () => {
  const point = (hz) => [hz, ...Array(5).fill(`${zeros(8)}\n0.5 0`)].join('\n').replace('\n', ' ');
  const { s, points } = parse(
    'a.s5p',
    '# Hz S RI R 50',
    '# Hz S RI R 50',
    point(1),
    '# Hz S RI R 50',
    point(2),
  );
  expect([points.length, s(3, 5, 1)]).toEqual([2, [0.5, 0]]);
});

it('10. skips a byte order mark', () => {
  expect(parse('a.s1p', '\uFEFF# kHz S RI', '1 0.5 0').points[0].frequencyHz).toBe(1000);
});

it('11. reads Windows-1252 comments', () => {
  const bytes = Buffer.from('! 25 \xb0C \x96 caf\xe9\n# Hz S RI\n1 0.5 0\n', 'latin1');
  expect(parseTouchstone(bytes).header.comments).toEqual(['25 °C – café']);
});

it('12. reads mixed modes after an information block', () => {
  const block = ['[Begin Information]', '[Maker] anyone', '1 2 3', '[End Information]'];
  const keywords = [
    '[Two-Port Data Order] 12_21',
    ...block,
    '[Mixed-Mode Order] D1,2',
    'C1,2',
    '[Network Data]',
  ];
  const { header, ohms, s } = parse('a.ts', ...version2(2, ...keywords, '1 1 0 2 0 3 0 4 0'));
  expect([header.mixedModeOrder, ohms(), s(1, 2)]).toEqual([
    ['D1,2', 'C1,2'],
    [100, 0, 25, 0],
    [2, 0],
  ]);
});

it.each([
  ['13', 'Lower', '1 11 1 21 2 22 3 31 4 32 5 33 6'],
  ['14', 'Upper', '1 11 1 21 2 31 4 22 3 32 5 33 6'],
])('%s. mirrors a %s triangle without conjugating', (_, format, line) => {
  const { points } = parse('a.ts', ...version2(3, `[Matrix Format] ${format}`, '[Network Data]', line));
  expect([...points[0].s.data]).toEqual([11, 1, 21, 2, 31, 4, 21, 2, 22, 3, 32, 5, 31, 4, 32, 5, 33, 6]);
});

it('15. reads port names before the port count, and a commented [Reference]', () => {
  const lines = version2(
    3,
    '[Reference]',
    ' 1 ! Port[1]',
    ' 50 ! Port[2]',
    ' 75 ! Port[3]',
    '[Network Data]',
    `0 ${zeros(18)}`,
  );
  const { header, ohms } = parse('a.ts', '! Port[1] = in', '! Port[3] = out 2', ...lines);
  expect([header.portNames, ohms()]).toEqual([
    ['in', '', 'out 2'],
    [1, 0, 50, 0, 75, 0],
  ]);
});

it.each(['! Exported from HFSS 14', '! exported from hfss 2020', '! no banner'])(
  '16. follows impedances under "%s"',
  (banner) => {
    expect(parse('a.s1p', banner, ...RAW, '1 0 0', '! Port Impedance 377 -1').ohms()).toEqual([377, -1]);
  },
);

it('17. reads an impedance that touches its label', () => {
  expect(parse('a.s1p', ...RAW, '1 0 0', '! Port Impedance0 29.2').ohms()).toEqual([0, 29.2]);
});

it('18. reads wrapped Gamma and impedance comments', () => {
  const point = (hz) => [
    `${hz} ${zeros(50)}`,
    '! Gamma ! 9 9 9 9 9 9 9 9',
    '! 9 9',
    '! Port Impedance1 0 2 0 3 0 4 0',
    `!  5 ${hz}`,
    '',
  ];
  const { ohms } = parse('a.s5p', ...RAW, ...point(1), ...point(2));
  expect([ohms(0), ohms(1)]).toEqual([1, 2].map((hz) => [1, 0, 2, 0, 3, 0, 4, 0, 5, hz]));
});

it('19. takes the diagonal of an impedance matrix', () => {
  expect(parse('a.s2p', ...RAW, `1 ${zeros(8)}`, '! Port Impedance 51 1 0 0 0 0 52 2').ohms()).toEqual([
    51, 1, 52, 2,
  ]);
});

it('20. reads an HFSS file without impedance comments, and warns if they were needed', () => {
  expect(parse('a.s1p', '! Exported from HFSS', '# GHZ S MA R 50', '1 0.5 0').warnings).toEqual([]);
  expect(parse('a.s1p', ...RAW, '1 0.5 0').warnings).toEqual([
    expect.stringMatching(/not renormalized.*50 ohm/),
  ]);
});

it('21. keeps the wave definition of complex references', () => {
  // With no reflection, the load is the reference itself in travelling waves and its conjugate in power waves.
  const reflectionAt50 = (comment) => {
    const { points } = parse('a.s1p', comment, ...RAW, '1 0 0', '! Port Impedance 50 50');
    return [...renormalize(points[0], 50).s.data].map((value) => +value.toFixed(12));
  };
  expect(reflectionAt50('!')).toEqual([0.2, 0.4]);
  expect(reflectionAt50('! S-parameter uses the power definition')).toEqual([0.2, -0.4]);
});

it('22. never states one reference for unequal ports', async () => {
  const points = randomNetwork({ ports: 2, ohms: [50, 75] });
  await expect(formatTouchstone(points, { version: '1.0' })).rejects.toThrow(/one reference/);
  expect(parseTouchstone(await formatTouchstone(points)).points).toEqual(points);
});

it('23. never writes a complex R', async () => {
  const { points } = parse('a.s1p', '# GHz S RI R (50+0j)', '1 0 0');
  expect(await formatTouchstone(points)).toMatch(/^# Hz S RI R 50\n/);
  const complex = parse('a.s1p', '# GHz S RI R (50+5j)', '1 0 0').points;
  await expect(formatTouchstone(complex)).rejects.toMatchObject({ code: 'NEEDS_RENORMALIZING' });
});

it.each(['1.0', '2.0'])('24. writes noise data in version %s', async (version) => {
  const { points, noise } = parse(
    'a.s2p',
    '# GHz S RI R 25',
    `2 ${zeros(8)}`,
    '2 0.7 0.64 69 0.4',
    '3 2 0.5 -33 0.8',
  );
  expect(noise.map(({ resistanceOhms }) => resistanceOhms)).toEqual([10, 20]);
  expect(parseTouchstone(await formatTouchstone(points, { noise, version })).noise).toEqual(noise);
});

it.each([
  ['RI', '0 1e-01'],
  ['MA', '1e-01 9e+01'],
  ['DB', '-2e+01 9e+01'],
])('25. writes the numbers of format %s', async (format, numbers) => {
  const { points } = parse('a.s1p', '# Hz S RI', '1 0 0.1');
  const text = await formatTouchstone(points, { format, digits: 12 });
  expect(text).toBe(`# Hz S ${format} R 50\n1 ${numbers}\n`);
  expect(largestError(parseTouchstone(text).points, points)).toBeLessThan(1e-15);
});
