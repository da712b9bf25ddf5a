// Printed dipoles on a thick slab, whose surface waves carry far and upset the phase between neighbours.
import { cx, getEntry, gridPortMap, uniformReference } from '@arraylab/core';
import { createPrintedDipoleArray, feedDipoleArray, infiniteCouplingMatrix } from '@arraylab/core/design';
import { dipoleArray } from '@arraylab/simulator';
import { expect, it } from 'vitest';
import { Diagnoser } from '../packages/core/src/analysis/diagnosis/diagnoser';
import { movePorts } from '../packages/core/src/testing/random-network';

const size = { columns: 3, rows: 3 };
const map = gridPortMap({ ...size, pitchXM: 0.05, polarizations: ['H'] });
const geometry = { lengthM: 0.042, widthM: 0.002, permittivity: 2.2, heightM: 0.025 };
const array = feedDipoleArray(
  createPrintedDipoleArray({ ...geometry, pitchXM: 0.05, pitchYM: 0.05 }, 3e9),
  3e9,
);

function solve(frequencyHz, samples) {
  const warnings = [];
  const s = infiniteCouplingMatrix(array, frequencyHz, {
    ...size,
    samples,
    warn: (text) => warnings.push(text),
  });
  return { frequencyHz, s, referenceOhms: uniformReference(9, 50), warnings };
}
const converged = [2.8e9, 3.2e9].map((frequencyHz) => solve(frequencyHz, 64));

function diagnose(given, points) {
  const diagnoser = new Diagnoser(given);
  for (const point of points) diagnoser.add(point, true);
  const { findings } = diagnoser.result();
  return {
    alarms: findings.filter(({ severity }) => severity !== 'note'),
    isUndecided: findings.some(({ message }) => message.includes('whether every second row or column')),
  };
}
const misMirrored = (axis) => movePorts(map, (port) => ({ polarity: port[axis] === 2 ? -1 : 1 }));

it('warns of too few phase samples, with about the error that they cause', () => {
  for (const truth of converged) {
    expect(truth.warnings).toEqual([]);
    const { s, warnings } = solve(truth.frequencyHz, 8);
    const error = Math.max(
      ...map.ports.map((_, n) => cx.abs(cx.sub(getEntry(s, 0, n), getEntry(truth.s, 0, n)))),
    );
    const stated = Number(/wrong by ([\d.]+)/.exec(warnings[0])[1]);
    expect(stated).toBeGreaterThan(error / 3);
    expect(stated).toBeLessThan(3 * error);
  }
});

it('does not call a sound array mirrored, nor a mirrored one sound, where the phases disagree', () => {
  for (const points of [converged, converged.slice(0, 1), converged.slice(1)])
    for (const given of [map, misMirrored('column')])
      expect(diagnose(given, points)).toEqual({ alarms: [], isUndecided: true });
});

it('still names mirroring from phase alone where the phases agree', () => {
  expect(diagnose(misMirrored('row'), converged).alarms).toMatchObject([
    { kind: 'polarity', ports: [4, 5, 6] },
  ]);
  const inAir = [...dipoleArray(map, [3e9])];
  expect(diagnose(map, inAir)).toEqual({ alarms: [], isUndecided: false });
  expect(diagnose(misMirrored('column'), inAir).alarms).toMatchObject([
    { kind: 'polarity', ports: [2, 5, 8] },
  ]);
});
