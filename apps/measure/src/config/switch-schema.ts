import { z } from 'zod';
import { count, quantity, secretVariable } from './fields';
import { serialSchema } from './serial-schema';
import { snmpAgentSchema } from './snmp-schema';

const numberList = z.union([z.string(), z.number(), z.array(z.union([z.string(), z.number(), z.null()]))]);
const kind = <Type extends string>(type: Type): z.ZodLiteral<Type> =>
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

const channelList = {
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

const miniCircuits = {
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

const dowKey = {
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

const snmp = {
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

const templated = {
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

const idleTermination = z
  .enum(['matched', 'open', 'unknown'])
  .optional()
  .describe('What an array port sees while it is not selected: matched, open or unknown.');
const common = {
  settle: quantity('time', 'nonnegative').optional().describe('The wait after each move; 50ms by default.'),
  idleTermination,
};
const input = {
  ports: numberList
    .optional()
    .describe(
      'The array port at each position, like "1:6" or "7, 8, none, 9". By default position n is port n.',
    ),
};
const cableEnd = z.string('a cable ends at vna1, port7, S2, S2.3 or none.').nullable();
const wiringRow = {
  name: z.string().describe('What the wiring table and error messages call this switch.'),
  common: cableEnd
    .optional()
    .describe('What its common is cabled to: vna1, port7, S2 (its common) or S2.3 (its position 3).'),
  throws: z
    .array(cableEnd)
    .optional()
    .describe('What each position is cabled to, in order; none for a free one.'),
  transfer: z
    .array(z.string())
    .optional()
    .describe(
      'For a transfer (DPDT) switch: the connectors that each position joins, like ["1-3, 2-4", "1-2, 3-4"]. throws then lists connectors 1 to 4.',
    ),
};

type Strict<Shape extends z.ZodRawShape> = z.ZodObject<Shape, z.core.$strict>;
interface Kind<Box, Relay> {
  readonly box: Box;
  readonly relay: Relay;
}

function matrixOf<Box extends z.ZodRawShape, Relay extends z.ZodRawShape>({
  box,
  relay,
}: Kind<Box, Relay>): Strict<Box & typeof common & { inputs: z.ZodArray<Strict<Relay & typeof input>> }> {
  const inputs = z
    .array(z.strictObject({ ...relay, ...input }))
    .min(1)
    .describe('The relay on each VNA port, in order.');
  return z.strictObject({ ...box, inputs, ...common });
}

function treeBoxOf<Box extends z.ZodRawShape, Relay extends z.ZodRawShape>({
  box,
  relay,
}: Kind<Box, Relay>): Strict<Box & { switches: z.ZodArray<Strict<Relay & typeof wiringRow>> }> {
  const switches = z
    .array(z.strictObject({ ...wiringRow, ...relay }))
    .min(1)
    .describe("This instrument's switches and their cables.");
  return z.strictObject({ ...box, switches });
}

const tree = z.strictObject({
  type: kind('tree'),
  boxes: z
    .array(
      z.discriminatedUnion('type', [
        treeBoxOf(channelList),
        treeBoxOf(miniCircuits),
        treeBoxOf(dowKey),
        treeBoxOf(snmp),
        treeBoxOf(templated),
      ]),
    )
    .min(1)
    .describe('The instruments, each reached over one connection.'),
  cables: z
    .array(z.array(z.string()).length(2))
    .optional()
    .describe('More cables, each by its two ends, like [vna1, port71].'),
  ...common,
});

const manual = z.strictObject({
  type: kind('manual'),
  settle: quantity('time', 'nonnegative')
    .optional()
    .describe('The time to move a cable, for estimates; 20s by default.'),
  idleTermination,
  checkCables: z
    .boolean()
    .optional()
    .describe('False to trust the operator, with no sweep to see that a cable moved.'),
});

export const switchSchema = z
  .discriminatedUnion('type', [
    matrixOf(channelList),
    matrixOf(miniCircuits),
    matrixOf(dowKey),
    matrixOf(snmp),
    matrixOf(templated),
    tree,
    manual,
  ])
  .describe('The switch between the VNA and the array.');
