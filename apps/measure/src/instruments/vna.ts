import { ArraylabError } from '@arraylab/core';
import { connectVna, VNA_FAMILIES } from '@arraylab/vna';
import type { Vna, VnaOptions } from '@arraylab/vna';
import { z } from 'zod';
import { quantity } from '../config/fields';
import { serialSchema } from './serial';

const command = z.string().min(1);
const commandOrNone = z.union([command, z.literal(false)]);

const commandsSchema = z.strictObject({
  recall: command.optional().describe('cmt, siglent: recalls a state; {name} becomes the quoted name.'),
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
    .describe('host:port, or a VISA resource string for a socket, HiSLIP or serial link.'),
  family: z.enum(VNA_FAMILIES).optional().describe('The command dialect; picked from *IDN? when left out.'),
  ports: z.literal([2, 4]).default(2).describe('How many test ports are cabled to the switch, from port 1.'),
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

export type VnaConfig = z.output<typeof vnaSchema>;

/** Connects, makes sure that the analyzer has the ports, and recalls its calibration if one is named. */
export async function openVna(
  { address, family, ports, timeout, recall, serial, commands }: VnaConfig,
  { signal, transcript }: Pick<VnaOptions, 'signal' | 'transcript'> = {},
): Promise<Vna> {
  const timeoutMs = timeout === undefined ? undefined : 1000 * timeout;
  const vna = await connectVna(address, { family, timeoutMs, commands, serial, signal, transcript });
  try {
    if (vna.portCount < ports) {
      const problem = `vna.ports is ${ports}, but the analyzer at ${address} has ${vna.portCount} ports.`;
      throw new ArraylabError('BAD_CONFIG', `${problem} Correct vna.ports or vna.address.`);
    }
    if (recall !== undefined) await vna.recallCalibration(recall, signal);
    return vna;
  } catch (error) {
    await vna.close();
    throw error;
  }
}
