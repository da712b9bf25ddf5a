import { cx, gridPortMap, presetPortMap } from '@arraylab/core';
import { openInput } from '@arraylab/measure';
import { dipoleArray } from '@arraylab/simulator';
import { describe, expect, it } from 'vitest';
import { Diagnoser } from '../packages/core/src/analysis/diagnosis/diagnoser';
import { cutOff, faultsAt, insertInLine, swapPorts } from '../packages/core/src/testing/plant-fault';
import {
  movePorts,
  scattered,
  seededGaussian,
  seededRandom,
} from '../packages/core/src/testing/random-network';
import { SMALL_ARRAY, allPoints, loadArray } from './support/arrays';
import { describeNeeding, shared } from './support/needs';

function diagnose(map, points, plant = (s) => s) {
  const diagnoser = new Diagnoser(map);
  for (const point of points) diagnoser.add({ ...point, s: plant(point.s) }, true);
  return diagnoser.result().findings;
}
const named = (findings) =>
  findings.filter(({ severity }) => severity !== 'note').map(({ kind, ports }) => ({ kind, ports }));

function expectEachFaultNamed({ map, points }, seeds) {
  for (const seed of seeds) {
    const random = seededRandom(seed);
    const pick = () => map.ports[Math.floor(((random() * 1e4) % 1) * map.ports.length)];
    // Seed 0 is a corner.
    for (const { kind, ports, plant } of faultsAt(map, seed === 0 ? map.ports[0] : pick(), pick())) {
      expect(diagnose(map, points, plant)).toMatchObject([{ kind, ports, severity: 'fault' }]);
    }
  }
}

describe('the mirrored 5x3 array', async () => {
  const { map, points } = await loadArray(SMALL_ARRAY);

  it('raises no alarm when clean, or with noise at -55 dB', () => {
    const random = seededRandom(1);
    expect(diagnose(map, points)).toEqual([]);
    expect(
      diagnose(map, points, (s) => ({
        ...s,
        data: s.data.map((value) => value + 1.2e-3 * seededGaussian(random)),
      })),
    ).toEqual([]);
  });

  it('names each fault at seeded ports', () =>
    expectEachFaultNamed({ map, points: points.slice(1, 3) }, [0, 1, 2]));

  it('names several faults at once', () => {
    const plant = (s) => insertInLine(swapPorts(cutOff(s, 15, cx.ONE), 2, 28), 9, cx.of(-1));
    expect(named(diagnose(map, points, plant))).toEqual([
      { kind: 'open', ports: [15] },
      { kind: 'swapped-cables', ports: [2, 28] },
      { kind: 'polarity', ports: [9] },
    ]);
  });

  it('names the mirrored feeds that a port map leaves out', () => {
    const findings = diagnose(
      movePorts(map, () => ({ polarity: 1 })),
      points,
    );
    expect(findings.flatMap(({ ports }) => ports).sort()).toEqual(
      map.ports
        .filter(({ polarity }) => polarity < 0)
        .map(({ port }) => port)
        .sort(),
    );
  });

  it('suspects a lossy line, and does not guess at an open behind a line', () => {
    expect(named(diagnose(map, points, (s) => insertInLine(s, 13, cx.of(0.4))))).toEqual([
      { kind: 'unlike-neighbours', ports: [13] },
    ]);
    expect(diagnose(map, points, (s) => cutOff(s, 4, cx.polar(0.95, 1.7)))[0].message).toMatch(
      /Port 4 .* cannot say which/,
    );
  });

  it('names no cable when every line has its own length', () => {
    const plant = (s) =>
      map.ports.reduce((matrix, { port }) => insertInLine(matrix, port, cx.polar(1, port * port)), s);
    expect(named(diagnose(map, points, plant))).toEqual([{ kind: 'undecided', ports: [] }]);
  });
});

describe("the simulator's dipoles", () => {
  const solved = (map) => ({ map, points: [...dipoleArray(map, [2.8e9, 3e9])] });
  const grid = (more) => gridPortMap({ columns: 5, rows: 5, pitchXM: 0.056, pitchYM: 0.05, ...more });

  it('raise no alarm', () => {
    const { map, points } = solved(presetPortMap('horus-8x8'));
    expect(diagnose(map, points)).toEqual([]);
  });

  it('show each fault on a triangular lattice with a gap', () =>
    expectEachFaultNamed(solved(grid({ lattice: 'triangular', missing: [[2, 3]] })), [0, 3]));

  it('leave swaps undecided in a tiny or an irregular array', () => {
    for (const { map, points } of [
      grid({ columns: 2, rows: 2 }),
      scattered(grid({ pitchXM: 0.07, pitchYM: 0.07 })),
    ].map(solved)) {
      expect(diagnose(map, points, (s) => swapPorts(s, 1, 3))).toMatchObject([
        { kind: 'undecided', severity: 'note' },
      ]);
    }
  });
});

describeNeeding(['../shared'], 'full-wave arrays', () => {
  it('names each fault in the 8x8, and none when it is clean', async () => {
    const { map, points } = await loadArray(shared('arrays/dipole-8x8-dual'));
    expect(diagnose(map, points)).toEqual([]);
    expectEachFaultNamed({ map, points: [points[2]] }, [0, 1, 2]);
  });

  it('raises no alarm on the MWA tile', async () => {
    const points = await allPoints(
      await openInput(shared('arrays/public/mwa-tile-xpol.s16p'), { warn() {} }),
    );
    expect(
      diagnose(gridPortMap({ columns: 4, rows: 4, pitchXM: 1.1, polarizations: ['H'] }), points),
    ).toEqual([]);
  });
});
