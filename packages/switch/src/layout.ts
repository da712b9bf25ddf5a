// Turns options into instruments, relays and the paths through them, with no I/O.
import type { LinkContext, RelayBox, RelayTraits } from './drivers/driver';
import { driverOf } from './drivers/registry';
import { badSetting, inContext } from './errors';
import { expandListWithGaps, MOST_POSITIONS } from './number-list';
import type {
  BoxKinds,
  BoxType,
  InputOptions,
  ManualOptions,
  MatrixOptions,
  SwitchOptions,
  TreeOptions,
  TreeSwitchOptions,
} from './options';
import { OPEN } from './positions';
import type { Wiring } from './switch-matrix';
import { Cables } from './topology/cables';
import { MatrixTopology } from './topology/matrix';
import { checkCount, createWiring, RELAY_SETTLE_MS } from './topology/topology';
import type { Relay, Topology } from './topology/topology';
import { parseTransfer } from './topology/transfer';
import { TreeTopology } from './topology/tree';

type AnyBox = BoxKinds[BoxType]['box'];
type AnyRelay = BoxKinds[BoxType]['relay'] & { readonly parkPosition?: number };

/** An instrument. Its relays are `relayCount` of the topology's, from `firstRelay`. */
export interface BoxPlan {
  readonly address: string;
  readonly firstRelay: number;
  readonly relayCount: number;
  readonly readsBack: boolean;
  connect(context: LinkContext): Promise<RelayBox>;
}

export interface Layout {
  readonly topology: Topology;
  readonly wiring: Wiring;
  readonly boxes: readonly BoxPlan[];
}

const CABLE_MOVE_MS = 20_000;

const oneTo = (count: number): number[] => Array.from({ length: count }, (_, index) => index + 1);

function withSwitchName<T>(name: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw inContext(`Switch ${name}`, error);
  }
}

function createRelay(name: string, options: AnyRelay, traits: RelayTraits, lastWired: number): Relay {
  const { parkPosition } = options;
  checkCount(parkPosition, 'parkPosition');
  const lastUsed = Math.max(lastWired, parkPosition ?? 0);
  const { positionCount = lastUsed } = traits;
  if (lastUsed > positionCount) {
    const advice = positionCount === 2 && lastUsed === 4 ? ' If it is a transfer switch, give transfer.' : '';
    throw badSetting(`it has ${positionCount} positions, but position ${lastUsed} is used.${advice}`);
  }
  if (positionCount === 0) throw badSetting('none of its positions has a cable. List them in throws.');
  return { name, positionCount, rest: parkPosition ?? (traits.canOpen ? OPEN : undefined) };
}

function createTransfer(
  name: string,
  options: AnyRelay,
  traits: RelayTraits,
  joins: readonly string[],
): Relay {
  const transfer = parseTransfer(joins);
  if ((traits.positionCount ?? transfer.length) !== transfer.length)
    throw badSetting(`a transfer switch has 2 positions, but this relay has ${traits.positionCount}.`);
  // A Dow-Key transfer switch takes the command to open as position 1, so none is ever sent.
  if (
    ('canOpen' in options && options.canOpen) ||
    ('parkChannel' in options && options.parkChannel !== undefined)
  )
    throw badSetting('a transfer switch cannot open. It rests in position 1, or in its parkPosition.');
  const twoPositions = { ...traits, canOpen: false, positionCount: transfer.length };
  return { ...createRelay(name, options, twoPositions, transfer.length), transfer };
}

function planBox(
  box: AnyBox,
  options: readonly AnyRelay[],
  relays: readonly Relay[],
  firstRelay: number,
): BoxPlan {
  const driver = driverOf(box.type);
  const owners = new Map<string, string>();
  const wired = options.map((relay, index) => {
    const { name, positionCount } = relays[firstRelay + index];
    for (const claim of driver.describe(relay, box).claims(positionCount)) {
      if (owners.has(claim))
        throw badSetting(`The switch's ${owners.get(claim)} and ${name} both use ${claim}. Correct one.`);
      owners.set(claim, name);
    }
    return { options: relay, positionCount };
  });
  return {
    address: box.address,
    firstRelay,
    relayCount: wired.length,
    readsBack: options.every((relay) => driver.describe(relay, box).readsBack ?? true),
    connect: (context) => driver.connect(box, wired, context),
  };
}

function outputsOf({ ports }: InputOptions, positionCount: number | undefined): (number | null)[] {
  if (ports !== undefined) {
    const outputs = expandListWithGaps(ports, 'ports');
    if (outputs.some((port) => port !== null && (port < 1 || port > MOST_POSITIONS))) {
      throw badSetting(`ports count from 1 to ${MOST_POSITIONS}. Write none for a position with no port.`);
    }
    return outputs;
  }
  if (positionCount === undefined)
    throw badSetting('nothing says how many positions it has. Give ports or outputCount.');
  return oneTo(positionCount);
}

function layOutMatrix(options: MatrixOptions): Omit<Layout, 'wiring'> {
  const driver = driverOf(options.type);
  const inputs: readonly (AnyRelay & InputOptions)[] = options.inputs;
  if (!inputs?.length) throw badSetting('The switch needs inputs: one relay for each.');
  const relays = inputs.map((input, index) => {
    const name = `input ${index + 1}`;
    return withSwitchName(name, () => {
      const traits = driver.describe(input, options);
      const outputs = outputsOf(input, traits.positionCount ?? options.outputCount);
      // A position beyond the outputs in use is free to park on, without a list of ports to say so.
      const { parkPosition = 0 } = input;
      if (
        input.ports === undefined &&
        parkPosition > (options.outputCount ?? 0) &&
        parkPosition <= outputs.length
      ) {
        outputs[parkPosition - 1] = null;
      }
      return { ...createRelay(name, input, traits, outputs.length), outputs };
    });
  });
  return { topology: new MatrixTopology(relays), boxes: [planBox(options, inputs, relays, 0)] };
}

function layOutTree({ boxes, cables: moreCables = [] }: TreeOptions): Omit<Layout, 'wiring'> {
  const rows = boxes.flatMap((box) =>
    box.switches.map((row: AnyRelay & TreeSwitchOptions) => ({ box, row })),
  );
  const cables = new Cables(
    rows.map(({ row }) => row),
    moreCables,
  );
  const relays = rows.map(({ box, row }, index) =>
    withSwitchName(row.name, () => {
      const traits = driverOf(box.type).describe(row, box);
      if (row.transfer !== undefined) return createTransfer(row.name, row, traits, row.transfer);
      return createRelay(row.name, row, traits, cables.lastPositions[index]);
    }),
  );
  const repeated = boxes.find(
    ({ address }, index) => boxes.findIndex((other) => other.address === address) < index,
  );
  if (repeated && repeated.type !== 'snmp') {
    throw badSetting(
      'Two boxes of the tree have the same address. List all the switches of an instrument in one box.',
    );
  }
  return {
    topology: new TreeTopology(relays, cables),
    boxes: boxes.map((box) =>
      planBox(
        box,
        box.switches,
        relays,
        rows.findIndex((row) => row.box === box),
      ),
    ),
  };
}

function layOutManual({ inputCount = 2, outputCount }: ManualOptions): Omit<Layout, 'wiring'> {
  if (outputCount === undefined) throw badSetting('A manual switch needs an outputCount.');
  const outputs = oneTo(outputCount);
  const cables = oneTo(inputCount).map((input) => ({
    name: `cable ${input}`,
    positionCount: outputCount,
    rest: OPEN,
    outputs,
  }));
  return { topology: new MatrixTopology(cables), boxes: [] };
}

export function layOut(options: SwitchOptions): Layout {
  checkCount(options.inputCount, 'inputCount');
  checkCount(options.outputCount, 'outputCount');
  const manual = options.type === 'manual';
  const layout = manual
    ? layOutManual(options)
    : options.type === 'tree'
      ? layOutTree(options)
      : layOutMatrix(options);
  return {
    ...layout,
    wiring: createWiring(layout.topology, options, manual ? CABLE_MOVE_MS : RELAY_SETTLE_MS),
  };
}

/** Checks a switch's options and says what it can route, without reaching it. */
export const wiringOf = (options: SwitchOptions): Wiring => layOut(options).wiring;
