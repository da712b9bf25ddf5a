import { AUTH_PROTOCOLS, PRIV_PROTOCOLS } from '@arraylab/snmp';
import { z } from 'zod';
import { quantity, secretVariable } from './fields';

/** The keys that reach an SNMP agent, for sensors and switches alike. */
export const snmpAgentSchema = z.strictObject({
  address: z.string().min(1).describe("The agent's host or host:port; the port defaults to 161."),
  version: z
    .union(
      [z.literal(['1', '2c', '3']), z.literal([1, 3]).transform((number) => `${number}` as const)],
      'must be 1, 2c or 3.',
    )
    .optional()
    .describe('The SNMP version. By default 3 when there is a user, and otherwise 2c.'),
  communityEnv: secretVariable('the community. Without it, "public" is used to read and "private" to switch'),
  user: z.string().min(1).optional().describe('The version 3 user.'),
  authKeyEnv: secretVariable('the version 3 authentication key'),
  authProtocol: z.enum(AUTH_PROTOCOLS).optional().describe('The authentication protocol; sha by default.'),
  privKeyEnv: secretVariable('the version 3 privacy key'),
  privProtocol: z.enum(PRIV_PROTOCOLS).optional().describe('The privacy protocol; aes by default.'),
  context: z.string().optional().describe('The version 3 context.'),
  timeout: quantity('time', 'positive').optional().describe('The wait for each of two tries; 2s by default.'),
});
