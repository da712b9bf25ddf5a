import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { cliError, cliJson, scratchFolder } from './support/cli';

/** Writes a part of the dissertation's dipole array, analyzes it, and finds the centre element's E-plane dip. */
async function centreDip(side, folder) {
  const design = await cliJson([
    'design',
    'infinite',
    '--phi',
    0,
    '--grid',
    `${side}x${side}`,
    '--samples',
    48,
    '--out',
    folder,
  ]);
  const results = join(folder, 'results');
  const summary = await cliJson([
    'analyze',
    design.files.touchstone,
    '--ports',
    design.files.ports,
    '--out',
    results,
    '--step',
    0.5,
  ]);
  expect(summary.source.simulated).toBe(true);

  const [header, ...lines] = readFileSync(join(results, 'aep.csv'), 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  const dips = lines
    .map((cells) => Object.fromEntries(header.map((name, index) => [name, Number(cells[index])])))
    .filter(
      (row) =>
        row.port === (side * side + 1) / 2 && row.phi_deg === 0 && row.theta_deg > 35 && row.theta_deg < 55,
    )
    .map(({ theta_deg: thetaDeg, aep_dbi: aepDbi }) => ({
      thetaDeg,
      db: design.broadside.aepDbi + 10 * Math.log10(Math.cos((thetaDeg * Math.PI) / 180)) - aepDbi,
    }));
  const deepest = dips.reduce((most, dip) => (dip.db > most.db ? dip : most));
  return { ...deepest, blindDeg: design.cuts[0].blindAnglesDeg[0] };
}

it("shows the infinite array's blindness as a dip that deepens with the size of the analyzed part", async () => {
  const folder = scratchFolder();
  const small = await centreDip(7, scratchFolder());
  const large = await centreDip(15, folder);
  expect(large.db).toBeCloseTo(4, 0);
  expect(Math.abs(large.thetaDeg - large.blindDeg)).toBeLessThan(3);
  expect(small.db).toBeLessThan(large.db - 2);
  expect(await cliError(['design', 'infinite', '--phi', 0, '--grid', '2x2', '--out', folder])).toMatch(
    /already holds/,
  );
});
