// The 4 x 4 crossed dipoles of docs/get-patterns.md, whose exact patterns the simulator gives.
import { cx, gridPortMap } from '@arraylab/core';
import { estimatePatterns, judgeSector, scanBeams } from '@arraylab/core/patterns';
import { dipoleArray, dipoleArrayPatterns } from '@arraylab/simulator';
import { expect, it } from 'vitest';
import { explainCorrectedBias } from '../packages/report/src/bias-words';
import { describeSector } from '../packages/report/src/results/describe-sector';

const map = gridPortMap({ columns: 4, rows: 4, pitchXM: 0.0508, polarizations: ['H', 'V'] });
const exact = dipoleArrayPatterns(map, 2.9e9);

it('gives from S alone only gains that are within 1 dB of the truth, and says where they end', async () => {
  const estimate = await estimatePatterns([...dipoleArray(map, [2.9e9])][0], map);
  expect(estimate.notes.join(' ')).toContain('beyond theta 65 deg is left out');
  const patternOf = estimate.on();
  for (const port of exact.ports) {
    const [{ gainDbi }, { eTheta, ePhi, grid }] = [await patternOf(port), await exact.read(port)];
    const errorsDb = gainDbi.map((db, at) =>
      Math.abs(db - 10 * Math.log10(cx.abs2(cx.at(eTheta, at)) + cx.abs2(cx.at(ePhi, at)))),
    );
    const given = grid.thetaDeg.indexOf(70) * grid.phiDeg.length;
    expect(Math.max(...errorsDb.slice(0, given))).toBeLessThan(1);
    expect(gainDbi.slice(given).every(Number.isNaN)).toBe(true);
  }
});

it('says why correction raises the ZDR bias of so wide a beam', async () => {
  const beams = await scanBeams(exact, map);
  const { biasOverBeam, biasOnAxis } = beams.polarimetry({ thetaDeg: 45, phiDeg: 90 });
  // From the exact fields, summed over the hemisphere in NumPy every 1 deg in theta and 3 deg in phi.
  expect(Math.abs(biasOverBeam.uncorrected.alternate.zdrDb + 0.182)).toBeLessThan(0.05);
  expect(Math.abs(biasOverBeam.corrected.alternate.zdrDb + 0.97)).toBeLessThan(0.05);
  expect(explainCorrectedBias(biasOnAxis)).toEqual([]);
  const lines = describeSector({ ...judgeSector(beams), warnings: [] }, {});
  expect(lines.at(-1)).toContain('Correction makes a ZDR bias larger');
});
