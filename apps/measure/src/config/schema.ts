import { z } from 'zod';
import { calibrationSchema, driftSchema, idleLoadsSchema } from './correction-schema';
import { count, quantity } from './fields';
import { sensorsSchema } from './sensor-schema';
import { specificationSchema } from './specification-schema';
import { switchSchema } from './switch-schema';
import type { ListedConfig } from './test-ports';
import type { BenchConfigInput } from './types';
import { uncertaintySchema } from './uncertainty-schema';
import { vnaSchema } from './vna-schema';

export const CONFIG_VERSION = 1;
const MOST_POINTS = 200_001;

const text = z.union([z.string(), z.number()]).transform(String);
const element = z.tuple([count(), count()]);

const arraySchema = z.strictObject({
  ports: z.string().optional().describe('A ports.csv with the element, position and polarity of each port.'),
  preset: z.string().optional().describe('In place of a file: horus-8x8, horus-16x16 or pair-8x8.'),
  grid: z.string().optional().describe('In place of a file: columns x rows, such as 8x8.'),
  pitch: text.optional().describe('Element spacing of the grid, such as 50.8mm or 27x31mm.'),
  polarizations: z
    .string()
    .optional()
    .describe('The feeds of each grid element, in port order: HV, VH, H or V.'),
  order: z
    .union([z.string(), z.array(z.string())])
    .optional()
    .describe(
      'How the grid is numbered, as a list from: y-first, serpentine, top-left, top-right, bottom-right, by-polarization.',
    ),
  balanced: z
    .boolean()
    .optional()
    .describe('Each feed of the grid is a balanced pair: two ports in a row, driven in antiphase.'),
  lattice: z.enum(['rectangular', 'triangular']).optional().describe('The shape of the grid.'),
  mirrorH: text.optional().describe('H feeds change sign after this many columns.'),
  mirrorV: text.optional().describe('V feeds change sign after this many rows.'),
  missing: z.array(element).optional().describe('Grid elements that are absent, each as [column, row].'),
  cellArea: text
    .optional()
    .describe('The area per element, such as 2580mm2, for a single row or an irregular array.'),
  unusedPorts: z
    .array(count())
    .optional()
    .describe('Port numbers that feed no element. They are not measured.'),
  referenceElement: element
    .optional()
    .describe(
      'The [column, row] of the element with a verdict and plots of its own. By default the most central.',
    ),
});

const sweepSchema = z.strictObject({
  start: quantity('frequency', 'positive').optional().describe('First frequency.'),
  stop: quantity('frequency', 'positive').optional().describe('Last frequency.'),
  points: count().max(MOST_POINTS).optional().describe('Evenly spaced points from start to stop.'),
  frequencies: z
    .array(quantity('frequency', 'positive'))
    .min(1)
    .optional()
    .describe(
      'In place of start, stop and points: an ascending list. If it is uneven, it is measured as a segmented sweep where the analyzer has one.',
    ),
  ifBandwidth: quantity('frequency', 'positive')
    .prefault('1kHz')
    .describe('The IF bandwidth. A narrower one gives less noise and a slower sweep.'),
  power: quantity('power').prefault('-10dBm').describe('Source power.'),
  averages: count().default(1).describe('Sweeps averaged at each step.'),
});

const planSchema = z.strictObject({
  type: z
    .enum(['full', 'reference', 'neighbours'])
    .default('full')
    .describe('Every pair, the reference element against all others, or the pairs within a radius.'),
  radius: quantity('length', 'positive')
    .optional()
    .describe('For neighbours: the largest distance in a pair.'),
  polarization: z.enum(['H', 'V']).optional().describe('Measure only the ports of this polarization.'),
  elements: z
    .array(element)
    .min(1)
    .optional()
    .describe('Measure only these elements, each as [column, row].'),
});

export const benchSchema = z.strictObject({
  version: z.literal(CONFIG_VERSION).default(CONFIG_VERSION).describe('The format version of this file.'),
  vna: vnaSchema.describe('The network analyzer.'),
  switch: switchSchema.describe('What joins the analyzer to the array.'),
  sensors: sensorsSchema
    .default([])
    .describe('Chamber sensors to record. A reading past its limits pauses the run.'),
  array: arraySchema.describe('The antenna under test. Paths in this file are relative to it.'),
  sweep: sweepSchema.describe('The sweep made at every step.'),
  calibration: calibrationSchema
    .prefault({})
    .describe('How the cables and the switch are removed from the data.'),
  idleLoads: idleLoadsSchema
    .prefault({})
    .describe('What the elements that are not being measured are connected to.'),
  drift: driftSchema.prefault({}).describe('How the drift of the cables is followed and corrected.'),
  plan: planSchema.prefault({}).describe('Which pairs of ports to measure.'),
  specification: specificationSchema
    .optional()
    .describe('What the array has to meet. It is stored with each run, and flags of analyze override it.'),
  uncertainty: uncertaintySchema
    .optional()
    .describe(
      'How good the parts are, for the interval on ARC. Each size is used only where the sweeps do not show it.',
    ),
  retries: z.number().int().min(0).max(100).default(3).describe('How often a failed step is tried again.'),
  contactLimit: quantity('number', 'positive')
    .prefault(0.02)
    .describe("The run stops if a port's reflection keeps differing this much from its first readings."),
  longestPause: quantity('time', 'nonnegative')
    .prefault('30min')
    .describe('How long to wait for drift or a sensor to come back within limits before stopping.'),
  onFault: z
    .enum(['continue', 'pause'])
    .optional()
    .describe(
      'What a run does when it finds an open, swapped or reversed cable: continue, the default, or pause for mending.',
    ),
  virtualBench: z
    .strictObject({
      address: z.string().describe('The control socket through which standards are connected.'),
    })
    .optional()
    .describe('Marks the data as simulated. Remove it on a real bench.'),
}) satisfies z.ZodType<ListedConfig, BenchConfigInput>;
