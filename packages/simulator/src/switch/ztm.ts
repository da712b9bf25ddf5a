// Mini-Circuits' modular racks, the ZTM and RCM. The commands are those of ZTM.py in Qcodes_contrib_drivers.
import { serveCommands } from './mini-circuits';
import type { Command } from './mini-circuits';
import type { Relay } from './relay';
import { inGroupsOf, planTree } from './tree-plan';
import type { SwitchContext, VirtualSwitch } from './virtual-switch';

const SLOTS = 6;

const modelOf = ({ isTransfer, positions }: Relay): 'mts' | 'spdt' | 'sp4t' | 'sp8t' =>
  isTransfer ? 'mts' : positions === 2 ? 'spdt' : positions === 4 ? 'sp4t' : 'sp8t';

/** `rack` has each switch by its address: its slot, and A or B where the slot holds two. */
function commandsOf(rack: ReadonlyMap<string, Relay>, canMove: () => boolean): Command[] {
  const find = (kind: string, address: string): Relay | undefined =>
    [rack.get(address)].find((relay) => relay && modelOf(relay) === kind.toLowerCase());
  const set = (kind: string, address: string, digits: string): string => {
    const [relay, state] = [find(kind, address), Number(digits)];
    // Only the switches with more than two throws have a state 0.
    if (!relay || state > relay.positions || (state === 0 && relay.positions === 2) || !canMove())
      return '0 - Failed';
    relay.moveTo(state);
    return '1 - Success';
  };
  return [
    [/^(SP[D468]T|MTS):(\d+[AB]?):STATE:(\d+)$/, set],
    [
      /^(SP[D468]T|MTS):(\d+[AB]?):STATE\?$/,
      (kind, address) => String(find(kind, address)?.indicatedPosition ?? '0 - Failed'),
    ],
  ];
}

/** A full matrix in racks of mixed modules: a transfer switch, SP8Ts, and SPDTs two to a slot. */
export async function startZtm(context: SwitchContext): Promise<VirtualSwitch> {
  const { transfers, fans, selectors, route } = planTree(context, 8, true);
  const modules = [
    ...inGroupsOf(1, [...transfers, ...fans]),
    ...inGroupsOf(selectors[0].relay.positions === 2 ? 2 : 1, selectors),
  ];
  const boxes = [];
  for (const slots of inGroupsOf(SLOTS, modules)) {
    const placed = slots.flatMap((module, slot) =>
      module.map((small, half) => ({ ...small, id: `${slot + 1}${module.length === 2 ? 'AB'[half] : ''}` })),
    );
    const rack = new Map(placed.map(({ id, relay }) => [id, relay]));
    const commands = commandsOf(rack, () => !context.bank.faults.take('error', 'switch'));
    boxes.push({
      type: 'mini-circuits' as const,
      address: await serveCommands(context, 'ZTM-999', commands),
      switches: placed.map(({ row, relay, id }) => ({ ...row, model: modelOf(relay), id })),
    });
  }
  return { route, description: { type: 'tree', boxes } };
}
