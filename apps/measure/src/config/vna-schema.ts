import { MOST_VNA_PORTS } from '@arraylab/engine/internal';
import { VNA_FAMILIES } from '@arraylab/vna';
import { z } from 'zod';
import { quantity } from './fields';
import { serialSchema } from './serial-schema';

const command = z.string().min(1);
const commandOrNone = z.union([command, z.literal(false)]);

const commandsSchema = z.strictObject({
  recall: command
    .optional()
    .describe('cmt, siglent, fieldfox: recalls a state; {name} becomes the quoted name.'),
  sweepTime: commandOrNone.optional().describe('cmt: asks for the sweep time; false estimates it.'),
  restartAveraging: command.optional().describe('siglent: restarts averaging.'),
  triggerAllAverages: commandOrNone
    .optional()
    .describe('siglent: makes one trigger run every average; false triggers each.'),
  binaryFormat: commandOrNone.optional().describe('siglent: selects 64-bit little-endian data, not ASCII.'),
  rfOff: command.optional().describe('librevna: stops the source.'),
});

export const vnaSchema = z.strictObject({
  address: z
    .string()
    .min(1)
    .describe(
      'host:port, or a VISA resource string for a VXI-11, socket, HiSLIP or serial link, such as TCPIP::host::INSTR.',
    ),
  family: z.enum(VNA_FAMILIES).optional().describe('The command dialect; picked from *IDN? when left out.'),
  ports: z
    .union([z.int().min(2).max(MOST_VNA_PORTS), z.array(z.int().min(1)).min(2).max(MOST_VNA_PORTS)])
    .default(2)
    .describe(
      'The test ports cabled to the switch: a count from 2 to 24, or an ascending list such as [1, 3].',
    ),
  channel: z
    .int()
    .min(1)
    .optional()
    .describe('The channel to measure on, which has its own sweep and calibration; 1 by default.'),
  timeout: quantity('time', 'positive')
    .optional()
    .describe('The wait for an ordinary reply; 5s by default. A sweep gets its own time on top.'),
  recall: z
    .string()
    .min(1)
    .optional()
    .describe('A calibration or state stored on the analyzer, to recall first.'),
  serial: serialSchema.optional(),
  commands: commandsSchema.optional().describe('Replacements for the commands that no manual confirms.'),
});
