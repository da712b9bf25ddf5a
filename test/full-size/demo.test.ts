import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { arcOfBeam, beamToUv, createExcitation, cx } from '@arraylab/core';
import { expect, it } from 'vitest';
import { describeDemo } from '../../apps/measure/src/actions/describe-demo';
import { cliJson, scratchFolder } from '../support/cli';
import { dipoles, readPoints, worstError } from '../support/virtual-run';

it('runs the demo, and it is right', async () => {
  const out = scratchFolder();
  writeFileSync(join(out, 'notes.txt'), 'mine');
  const result = await cliJson(['demo', '--out', out]);
  const { error, steps, report, matrix, correction, summary, intervals } = result;
  // The field bench's cables flex at each mating, which no correction removes.
  expect(error.s).toBeLessThan(0.03);
  expect(error.arc).toBeLessThan(0.05);
  // The demo grades itself, so its figure is checked against a truth that is solved here.
  const frequenciesHz = Array.from({ length: 21 }, (_, point) => 2.7e9 + point * 20e6);
  const { network, portMap } = dipoles(8, 8, frequenciesHz);
  expect(worstError(await readPoints(matrix), network)).toBeCloseTo(error.s, 9);
  expect(steps).toBe(8128);
  expect(correction).toEqual({ paths: 'calibration', idleLoads: 'fitted', drift: true });
  expect([report, matrix]).toEqual([join(out, 'report.html'), join(out, 'coupling.s128p')]);
  expect(readFileSync(join(out, 'notes.txt'), 'utf8')).toBe('mine');

  expect(summary.specification).toEqual({ maxArcDb: -10, coneDeg: 30, bandHz: [2.7e9, 3.1e9] });
  const { referenceElement, everyElement } = summary.verdict;
  expect([referenceElement.outcome, everyElement.outcome]).toEqual(['pass', 'fail']);
  let holding = 0;
  for (const { port, drive, outcome, worst } of summary.ports) {
    const excitation = createExcitation(portMap, drive);
    const { s } = network[frequenciesHz.indexOf(worst.frequencyHz)];
    const arcs = arcOfBeam(s, excitation, worst.frequencyHz, beamToUv(worst));
    const trueDb = 20 * Math.log10(cx.abs(arcs[excitation.findIndex((feed) => feed.port === port)]));
    if (trueDb >= worst.intervalDb[0] && trueDb <= worst.intervalDb[1]) holding++;
    if (outcome !== 'too-close') expect(trueDb < -10, `port ${port}`).toBe(outcome === 'pass');
  }
  expect(holding).toBeGreaterThanOrEqual(0.9 * 128);
  expect(intervals).toEqual({ checked: 128, holding });

  const text = describeDemo(result, portMap, join(out, 'demo-bench.yaml')).join('\n');
  expect(text).toMatch(/simulated data[^]*PASS, margin[^]*All of those that fail are on the edge/);
  expect(text).toContain(`Report: ${report}`);
  expect(readFileSync(report, 'utf8')).toContain('<span class="badge">Simulated data</span>');
});
