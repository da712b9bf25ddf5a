import { z } from 'zod';
import { count, quantity } from './fields';
import { moduleSchema } from './module-schema';

const coefficient = (meaning: string): z.ZodDefault<typeof plainNumber> =>
  plainNumber.default(0).describe(meaning);
const plainNumber = quantity('number');

const standardFields = {
  file: z.string().optional().describe('A Touchstone file of this standard, in place of coefficients.'),
  delay: quantity('time').prefault(0).describe('One-way offset delay.'),
  loss: coefficient('Offset loss at 1 GHz, in Gohm/s.'),
  z0: quantity('resistance', 'positive').prefault(50).describe('Offset impedance.'),
};

const kitSchema = z.strictObject({
  short: z
    .strictObject({
      ...standardFields,
      l0: coefficient('Inductance, in 1e-12 H.'),
      l1: coefficient('In 1e-24 H/Hz.'),
      l2: coefficient('In 1e-33 H/Hz^2.'),
      l3: coefficient('In 1e-42 H/Hz^3.'),
    })
    .prefault({})
    .describe('The short.'),
  open: z
    .strictObject({
      ...standardFields,
      c0: coefficient('Capacitance, in 1e-15 F.'),
      c1: coefficient('In 1e-27 F/Hz.'),
      c2: coefficient('In 1e-36 F/Hz^2.'),
      c3: coefficient('In 1e-45 F/Hz^3.'),
    })
    .prefault({})
    .describe('The open.'),
  load: z
    .strictObject({
      ...standardFields,
      resistance: quantity('resistance', 'positive').prefault(50).describe('Its resistance.'),
    })
    .prefault({})
    .describe('The load.'),
  thru: z
    .strictObject(standardFields)
    .prefault({})
    .describe(
      'The adapter that joins two cable ends. Give its delay, to within 45 deg of phase: an error near 180 deg negates couplings, and a narrow sweep cannot show it.',
    ),
});

export const calibrationSchema = z.strictObject({
  method: z
    .enum(['paths', 'open-ends', 'files', 'vna', 'none'])
    .default('none')
    .describe(
      'paths: measured by "arraylab calibrate". open-ends: the same with no standards, from the open cable ends. ' +
        "files: one .s2p per path. vna: the analyzer's own correction reaches the cable ends. none: no correction.",
    ),
  thrus: z
    .enum(['all', 'none'])
    .optional()
    .describe(
      "For paths: all measures a thru to every port. none leaves the thrus out, takes the couplings' signs from the paths' delays, and checks them through the array. By default all, or none with a module.",
    ),
  fringing: z
    .number()
    .max(500)
    .refine((fF) => fF === 0 || fF >= 0.01, 'Give the capacitance in fF, such as 25')
    .optional()
    .describe('For open-ends: the capacitance of an open cable end, in fF. By default 0.'),
  switchTerms: z
    .enum(['refuse', 'ignore'])
    .optional()
    .describe(
      "What to do if the analyzer's switch terms cannot be found and would matter. By default refuse, which withholds the matrix; ignore only warns.",
    ),
  file: z
    .string()
    .optional()
    .describe('For paths and open-ends: where the calibration is stored. By default, beside this file.'),
  pathFiles: z
    .string()
    .optional()
    .describe('For files: a pattern such as paths/{vna}_{port}.s2p. Port 1 of each file faces the analyzer.'),
  commonPort: count().default(1).describe('The array port that every thru starts from.'),
  repeats: count().max(100).default(2).describe('Sweeps averaged for each standard.'),
  module: moduleSchema
    .optional()
    .describe(
      'For paths: an electronic calibration module, which takes one connection per port in place of the short, the open and the load.',
    ),
  kit: kitSchema
    .prefault({})
    .describe('The calibration standards. Any that you leave out is taken as ideal.'),
});

const reflection = z.union([z.tuple([z.number(), z.number()]), z.string(), z.number()]);

export const idleLoadsSchema = z.strictObject({
  method: z
    .enum(['auto', 'fit', 'given', 'none'])
    .default('auto')
    .describe(
      'fit: found from the run. given: from load, ports or files. none: taken as matched. ' +
        'auto: the given loads if there are any, otherwise fit if the calibration allows it, otherwise switch.idleTermination.',
    ),
  load: reflection
    .optional()
    .describe('Every port: matched, open, short, a resistance, a reflection [re, im] or an .s1p file.'),
  ports: z
    .record(z.string(), reflection)
    .optional()
    .describe('The same, by port number, for ports that differ.'),
  files: z.string().optional().describe('One .s1p per port, as a pattern such as loads/{port}.s1p.'),
});

export const driftSchema = z.strictObject({
  reference: z
    .union([z.enum(['auto', 'parked', 'none']), count()])
    .default('auto')
    .describe(
      'The stable reflection that a run measures repeatedly to track drift. parked: a switch input that is joined to no output. A number: the switch output of a spare shorted cable laid beside the others, which shows their drift too. auto: parked, if the switch can park and the paths are calibrated.',
    ),
  every: count()
    .optional()
    .describe(
      'Steps between readings of the reference. By default 1/20 of the run, from 4 to 100. It is also read once a minute.',
    ),
  limit: quantity('angle', 'positive')
    .prefault('10deg')
    .describe(
      "A run pauses when a cable's one-way phase has moved this far since the run was started or resumed, or since you overrode such a pause.",
    ),
});
