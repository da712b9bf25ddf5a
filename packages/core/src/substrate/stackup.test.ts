import { expect, it } from 'vitest';
import { STACKUP_PRESETS } from './laminates';
import { solveLayerHeightM, stackupAverages } from './stackup';

const MIL = 25.4e-6;

it.each([
  ['horus', 2.432, 3, 217.4],
  ['pair', 2.29, 3, 77.6],
  ['ulcp', 1.7284, 4, 43],
  ['ulcp-modified', 1.81, 2, 38],
])('averages the %s stackup to %f', (name, permittivity, digits, mils) => {
  const { weighted } = stackupAverages(STACKUP_PRESETS[name]);
  expect(weighted.permittivity).toBeCloseTo(permittivity, digits);
  expect(weighted.heightM / MIL).toBeCloseTo(mils, 9);
});

it("gives the artificial dielectric the text's loss tangent, and a series average of 1.50", () => {
  const { weighted, series } = stackupAverages(STACKUP_PRESETS.ulcp);
  expect(weighted.lossTangent).toBeCloseTo(7.2e-4, 5);
  expect(series.permittivity).toBeCloseTo(1.5, 2);
});

it('takes the series loss from the complex permittivities', () => {
  const layers = [
    { permittivity: 2, heightM: 1e-3, lossTangent: 0.001 },
    { permittivity: 8, heightM: 1e-3, lossTangent: 0.006 },
  ];
  expect(stackupAverages(layers).series.lossTangent).toBeCloseTo(
    (0.001 / 2 + 0.006 / 8) / (1 / 2 + 1 / 8),
    9,
  );
});

it.each(['weighted', 'series'])('solves for a pair of layers that gives a %s target', (average) => {
  const heightM = solveLayerHeightM(STACKUP_PRESETS.ulcp, [0, 4], 1.7, average);
  const solved = STACKUP_PRESETS.ulcp.map((layer, index) => (index % 4 ? layer : { ...layer, heightM }));
  expect(stackupAverages(solved)[average].permittivity).toBeCloseTo(1.7, 12);
});

it('names the reachable range when no thickness will do', () => {
  expect(() => solveLayerHeightM(STACKUP_PRESETS.ulcp, [2], 2.5)).toThrow(/from 2.2965 without .* to 1.075/);
});
