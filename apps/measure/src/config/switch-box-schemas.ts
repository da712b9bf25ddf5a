// The keys of each kind of switch box, and of one relay in it.
import { z } from 'zod';
import { count, quantity, secretVariable } from './fields';
import { serialSchema } from './serial-schema';
import { snmpAgentSchema } from './snmp-schema';

export const numberList = z.union([
  z.string(),
  z.number(),
  z.array(z.union([z.string(), z.number(), z.null()])),
]);
export const kind = <Type extends string>(type: Type): z.ZodLiteral<Type> =>
  z
    .literal(type)
    .describe('The kind of switch: channel-list, mini-circuits, dow-key, snmp, template, tree or manual.');

const timeout = quantity('time', 'positive')
  .optional()
  .describe('The wait for a reply, or for the relays to stop moving; 5s by default.');
const link = {
  address: z.string().min(1).describe('host:port, a serial device or a VISA resource string.'),
  timeout,
  serial: serialSchema.optional(),
};
const terminator = z.enum(['lf', 'crlf', 'cr']).optional();
const canOpen = z.boolean().optional();
const parkPosition = count().optional().describe('A spare position to rest on in place of opening.');
const template = z.string().min(1);
const replyTemplate = z.union([template, z.number().transform(String)]).optional();

/** YAML reads a slot such as 3 as a number. Programs write it as text, which is the type that they have always read. */
const textOrSlot = z.union([z.string(), z.number().transform(String)]) as z.ZodType<string, string>;

export const channelList = {
  box: {
    type: kind('channel-list'),
    ...link,
    verify: z
      .boolean()
      .optional()
      .describe("True to turn verification on, so that the relays' position indicators are read."),
  },
  relay: {
    firstChannel: z
      .number()
      .int()
      .min(0)
      .optional()
      .describe('The channel of position 1; the others follow without gaps.'),
    channels: numberList.optional().describe('Or the channel of each position, like "1101:1108, 1111:1118".'),
    pairedChannel: z
      .number()
      .int()
      .min(0)
      .optional()
      .describe(
        'Or the one channel of an SPDT or transfer switch with paired coils: open is position 1, closed is 2.',
      ),
    verify: z.boolean().optional().describe("Replaces the box's verify for this relay."),
    canOpen: canOpen.describe('False for a module that rejects ROUT:OPEN.'),
    parkChannel: z
      .number()
      .int()
      .min(0)
      .optional()
      .describe('A channel to close in place of opening: a spare one, or the one that opens all paths.'),
  },
};

export const miniCircuits = {
  box: {
    type: kind('mini-circuits'),
    address: z.string().min(1).describe('telnet://host[:port] or http://host[:port].'),
    timeout,
    passwordEnv: secretVariable('the password'),
    passwordCommand: template
      .optional()
      .describe('How the password is sent (unconfirmed); "PWD={password};" by default.'),
  },
  relay: {
    model: z
      .enum(['spdt', 'sp4t', 'sp6t', 'sp8t', 'mts', 'early-sp4t', 'ztvx', 'zt-20x6nb'])
      .describe('The kind of switch or matrix.'),
    id: textOrSlot.describe(
      "A switch's letter, like A, a matrix's input, like A1, or a slot of a ZTM or RCM rack, like 3 or 2B.",
    ),
    readBack: z
      .boolean()
      .optional()
      .describe("False if the unit cannot report its state; the ZTVX's query is unconfirmed."),
    canOpen: canOpen.describe(
      'Whether state 0 disconnects it. By default true for an SP4T, SP6T or SP8T only.',
    ),
    parkPosition,
  },
};

export const dowKey = {
  box: {
    type: kind('dow-key'),
    ...link,
    terminator: terminator.describe('What ends a command; crlf by default.'),
  },
  relay: {
    id: count().describe('The x of ROUTE:SWITCHx.'),
    canOpen: canOpen.describe('False for a switch that has no position 0.'),
    parkPosition,
  },
};

export const snmp = {
  box: {
    type: kind('snmp'),
    ...snmpAgentSchema.shape,
    valueType: z
      .enum(['integer', 'unsigned', 'string'])
      .optional()
      .describe('The type of a SET; integer by default.'),
  },
  relay: {
    oid: z.string().describe("The numeric OID that is set to a position's value, then read back."),
    stateOid: z.string().optional().describe('Where to read back, if not at oid.'),
    values: numberList.optional().describe("The value of each position. By default, the position's number."),
    openValue: z.number().int().optional().describe('The value that opens it. Without one it cannot open.'),
    parkPosition,
  },
};

export const templated = {
  box: {
    type: kind('template'),
    ...link,
    terminator: terminator.describe('What ends a command; lf by default.'),
    echo: z
      .boolean()
      .optional()
      .describe('Whether it sends each command back. By default that is found out from its first replies.'),
    prompt: template
      .optional()
      .describe('What it prints when it is ready, like ">". Needed if that ends a reply with no line end.'),
    startup: quantity('time', 'nonnegative')
      .optional()
      .describe('The wait between connecting and the first command, for a board that starts or greets late.'),
    identify: template.optional().describe('A query that names the instrument, like "*IDN?".'),
    set: template.describe(
      'The command that moves a relay, with {id}, {module} and {position}; {position:3} pads with zeros.',
    ),
    open: template.optional().describe('The command that opens a relay. Without one the relays cannot open.'),
    acknowledge: replyTemplate.describe(
      'The reply to set and open, if they are answered. * matches any text.',
    ),
    wait: template.optional().describe('A query that is repeated until it answers 1, like "*OPC?".'),
    query: template.optional().describe('The query that reads a relay back.'),
    reply: replyTemplate.describe(
      'Its reply; "{position}" by default, or "1" if the query holds {position}.',
    ),
  },
  relay: {
    id: z.union([z.number().int(), z.string().min(1)]).describe('What {id} stands for.'),
    module: z
      .union([z.number().int(), z.string().min(1)])
      .optional()
      .describe('What {module} stands for, like F01M02.'),
    values: numberList
      .optional()
      .describe(
        'What {position} stands for at each position, like "0, 1" or "NC, NO". By default, its number.',
      ),
    set: template.optional().describe("This relay's own set command, in place of the box's."),
    open: template.optional().describe("This relay's own open command."),
    acknowledge: replyTemplate.describe("This relay's own reply to set and open."),
    query: template.optional().describe("This relay's own query."),
    reply: replyTemplate.describe("This relay's own reply to the query."),
    canOpen: canOpen.describe('False for a relay that the open command does not suit.'),
    parkPosition,
  },
};
