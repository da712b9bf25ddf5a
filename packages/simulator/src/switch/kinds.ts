import { startChannelList } from './channel-list';
import { startDowKey, startDowKeyTree } from './dow-key';
import { startL4445a } from './l4445a';
import { startMiniCircuitsMatrix } from './mini-circuits';
import { startOsp, startOspModules } from './osp';
import { startRelayBoard } from './relay-board';
import { startSnmpSwitch } from './snmp-switch';
import { startTree } from './tree';
import type { SwitchContext, VirtualSwitch } from './virtual-switch';
import { directMatrix } from './virtual-switch';
import { startZtm } from './ztm';

/**
 * The switch to simulate. `close-only` is a channel-list multiplexer, `template` a relay board, and `osp` a Rohde &
 * Schwarz OSP. `terminal` is a relay board that echoes, greets and prompts. `l4445a`, `ztm`, `osp-modules` and
 * `dow-key-tree` are trees of each maker's small switches behind a transfer switch.
 */
export type SwitchKind =
  | 'channel-list'
  | 'mini-circuits'
  | 'dow-key'
  | 'snmp'
  | 'template'
  | 'tree'
  | 'manual'
  | 'close-only'
  | 'osp'
  | 'l4445a'
  | 'ztm'
  | 'osp-modules'
  | 'dow-key-tree'
  | 'terminal';

/** Cables that an operator moves, through the control socket. */
function startManual(context: SwitchContext): Promise<VirtualSwitch> {
  const { relays, route } = directMatrix(context);
  return Promise.resolve({
    description: { type: 'manual' },
    route,
    moveCable: (vnaPort, arrayPort) => relays[vnaPort - 1].moveTo(arrayPort),
  });
}

export const SWITCH_STARTERS = {
  'channel-list': (context) => startChannelList(context, 'crosspoint'),
  'mini-circuits': startMiniCircuitsMatrix,
  'dow-key': startDowKey,
  snmp: startSnmpSwitch,
  template: (context) => startRelayBoard(context),
  tree: startTree,
  manual: startManual,
  'close-only': (context) => startChannelList(context, 'multiplexer'),
  osp: startOsp,
  l4445a: startL4445a,
  ztm: startZtm,
  'osp-modules': startOspModules,
  'dow-key-tree': startDowKeyTree,
  terminal: (context) => startRelayBoard(context, true),
} satisfies Record<SwitchKind, (context: SwitchContext) => Promise<VirtualSwitch>>;

/** The kinds that are built of small switches, whose selectors have four throws at most. */
export const TREE_KINDS: readonly SwitchKind[] = ['tree', 'l4445a', 'ztm', 'osp-modules', 'dow-key-tree'];

/** Every `SwitchKind`, for a menu or a test that tries them all. */
export const SWITCH_KINDS = Object.keys(SWITCH_STARTERS) as readonly SwitchKind[];
