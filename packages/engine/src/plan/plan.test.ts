import { gridPortMap } from '@arraylab/core';
import { wiringOf } from '@arraylab/switch';
import { describe, expect, it } from 'vitest';
import { layOutBench } from '../bench/bench';
import { completeSettings } from '../bench/defaults';
import { coveringBound, coverPairs } from './covering';
import { estimateRun } from './estimate';
import { joinedPorts, pairsOf } from './pairs';
import { makePlan } from './plan';

function benchOf(grid, vnaPorts, { inputs = () => ({}), ...changes } = {}) {
  const [columns, rows] = grid.split('x').map(Number);
  const config = completeSettings({
    sweep: { start: 2e9, stop: 3e9, points: 11 },
    calibration: { method: 'paths' },
    ...changes,
  });
  const layout = layOutBench(config, gridPortMap({ columns, rows, pitchXM: 0.05 }), vnaPorts);
  const wiring = wiringOf({
    type: 'channel-list',
    address: '127.0.0.1:5026',
    inputs: Array.from({ length: vnaPorts }, (_, input) => ({
      firstChannel: 1000 * input + 1001,
      ...inputs(input),
    })),
    outputCount: layout.portCount,
  });
  return { ...layout, config, wiring, access: { vna: {}, matrix: { isManual: false } } };
}

const pairsIn = (blocks) =>
  new Set(blocks.flatMap((block) => pairsOf([...block].sort((a, b) => a - b)).map(String)));

describe('coverPairs', () => {
  it.each([2, 5, 6, 8, 12, 16, 18, 30, 32, 40, 48, 50, 64, 72, 98, 101, 128, 200, 256, 288, 512])(
    'covers all pairs of %i points in at most 1.05 times the optimum',
    (points) => {
      const blocks = coverPairs(points);
      expect(blocks.every((block) => block.length <= 4 && block.every((point) => point < points))).toBe(true);
      expect(pairsIn(blocks).size).toBe((points * (points - 1)) / 2);
      expect(blocks.length).toBeLessThanOrEqual(1.05 * coveringBound(points));
    },
  );
});

describe('a plan', () => {
  it('moves one relay a step with two VNA ports', () => {
    const { routes } = makePlan(benchOf('4x4', 2));
    expect(routes).toHaveLength(496);
    const moves = routes
      .slice(1)
      .map((route, step) => route.filter((port, input) => port !== routes[step][input]).length);
    expect(Math.max(...moves)).toBe(1);
  });

  it('reaches the optimum with four, and counts the other sweeps apart', () => {
    expect(estimateRun(benchOf('8x8', 4))).toMatchObject({
      steps: 1376,
      pairs: 8128,
      loadSweeps: 256,
      calibrationConnections: 511,
    });
    expect(makePlan(benchOf('16x16', 4)).routes).toHaveLength(21_888);
  });

  it('keeps to a matrix whose inputs each reach half the ports', () => {
    const bench = benchOf('4x2', 4, { inputs: (input) => ({ ports: input < 2 ? '1:8' : '9:16' }) });
    const { routes, unreachable } = makePlan(bench);
    expect(unreachable).toEqual([]);
    expect(routes.every((route) => bench.wiring.canRoute(route))).toBe(true);
    expect(pairsIn(routes.map(joinedPorts)).size).toBe(120);
    expect(routes.length).toBeLessThan(45);
  });

  it('leaves no input free on a switch that cannot park', () => {
    const plan = makePlan(
      benchOf('3x1', 4, { inputs: () => ({ canOpen: false }), plan: { type: 'reference' } }),
    );
    expect(plan.routes.flat()).not.toContain(null);
    expect(plan).toMatchObject({ reflections: [], drift: undefined });
  });

  it.each([
    [{ elements: [[9, 1]] }, /no element \[9,1\]/],
    [{ type: 'neighbours' }, /radius/],
    [{ polarization: 'H', elements: [[1, 1]] }, /selects no pair/],
  ])('refuses %j', (plan, message) => {
    const bench = benchOf('2x2', 2, { plan });
    expect(() => makePlan(bench)).toThrow(message);
  });
});
