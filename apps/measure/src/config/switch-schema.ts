import { z } from 'zod';
import { quantity } from './fields';
import { channelList, dowKey, kind, miniCircuits, numberList, snmp, templated } from './switch-box-schemas';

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
