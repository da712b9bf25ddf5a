// A Rohde & Schwarz OSP, from ROUTe:CLOSe in its user manual. `F01M02(0301)` is state 3 of relay 1 in module 2.
import { ScpiError } from '../scpi/errors';
import { flag, ROHDE_SCHWARZ_STYLE as style } from '../scpi/reply-style';
import { createScpiInstrument } from '../scpi/scpi-instrument';
import { Status } from '../scpi/status';
import type { Parameters } from '../scpi/syntax';
import type { Relay } from './relay';
import { inGroupsOf, planTree } from './tree-plan';
import { directMatrix } from './virtual-switch';
import type { SwitchContext, VirtualSwitch } from './virtual-switch';

const MODULES_PER_FRAME = 16;
const ITEM = /F(\d\d)(?:M(\d\d)|A(1\d))\((\d{3,}(?:,\d{3,})*)\)(?:,(?=F)|$)/giy;

const moduleName = (frame: number, module: number): string =>
  `F${String(frame).padStart(2, '0')}M${String(module).padStart(2, '0')}`;

/** A relay with two states counts them from 0. In the others, state 0 is open. */
function serveOsp(
  { bank, servers, serial }: SwitchContext,
  modules: ReadonlyMap<string, readonly Relay[]>,
  hasTwoStates: (relay: Relay) => boolean,
): Promise<string> {
  const status = new Status();
  const positionsIn = ({ raw: [text] }: Parameters): [Relay, number][] => {
    const [, list = ''] = /^\(@(.*)\)$/.exec(text.replace(/\s/g, '')) ?? [];
    const items = [...list.matchAll(ITEM)];
    if (!list || items.map(([item]) => item).join('') !== list)
      throw new ScpiError(-102, 'not a channel list');
    // A11 is the older name of module 1.
    return items.flatMap(([, frame, module, olderModule, states]) =>
      states.split(',').map((digits): [Relay, number] => {
        const relays = modules.get(
          moduleName(Number(frame), module ? Number(module) : Number(olderModule) - 10),
        );
        const relay = relays?.[Number(digits.slice(-2)) - 1];
        const position = Number(digits.slice(0, -2)) + (relay && hasTwoStates(relay) ? 1 : 0);
        if (!relay || position > relay.positions) throw new ScpiError(-222, digits);
        return [relay, position];
      }),
    );
  };
  const commands = {
    ...status.commonCommands(`Rohde&Schwarz,OSP230,${serial},2.00`, style, bank),
    ...status.errorQueueCommands(style),
    'ROUTe:CLOSe list': (parameters: Parameters) =>
      positionsIn(parameters).forEach(([relay, position]) => relay.moveTo(position)),
    'ROUTe:CLOSe? list': (parameters: Parameters) =>
      positionsIn(parameters)
        .map(([relay, position]) => flag(relay.indicatedPosition === position))
        .join(','),
  };
  return servers.socket(createScpiInstrument({ name: 'switch', status, faults: bank.faults, commands }));
}

const templatesFor = (module: string): Record<'identify' | 'set' | 'open' | 'wait' | 'query', string> => ({
  identify: '*IDN?',
  set: `ROUT:CLOS (@${module}({position:2}{id:2}))`,
  open: `ROUT:CLOS (@${module}(00{id:2}))`,
  wait: '*OPC?',
  query: `ROUT:CLOS? (@${module}({position:2}{id:2}))`,
});

/** One module, with a switch of any size for each VNA port. */
export async function startOsp(context: SwitchContext): Promise<VirtualSwitch> {
  const { relays, route } = directMatrix(context);
  const address = await serveOsp(context, new Map([[moduleName(1, 1), relays]]), () => false);
  const inputs = relays.map((_, index) => ({ id: index + 1 }));
  return { route, description: { type: 'template', address, ...templatesFor('F01A11'), inputs } };
}

/** A full matrix in modules of one transfer switch, two multiport switches or six SPDTs, all at one address. */
export async function startOspModules(context: SwitchContext): Promise<VirtualSwitch> {
  const { transfers, fans, selectors, route } = planTree(context, 6, true);
  const hasTwoStates = ({ positions }: Relay): boolean => positions === 2;
  const modules = [
    ...inGroupsOf(1, transfers),
    ...inGroupsOf(2, fans),
    ...inGroupsOf(hasTwoStates(selectors[0].relay) ? 6 : 2, selectors),
  ].map((members, index) => ({
    module: moduleName(Math.floor(index / MODULES_PER_FRAME) + 1, (index % MODULES_PER_FRAME) + 1),
    members,
  }));
  const relays = new Map(modules.map(({ module, members }) => [module, members.map(({ relay }) => relay)]));
  const switches = modules.flatMap(({ module, members }) =>
    members.map(({ row, relay }, index) => ({
      ...row,
      module,
      id: index + 1,
      ...(hasTwoStates(relay) && { values: '0, 1' }),
    })),
  );
  const address = await serveOsp(context, relays, hasTwoStates);
  return {
    route,
    description: {
      type: 'tree',
      boxes: [{ type: 'template', address, ...templatesFor('{module}'), switches }],
    },
  };
}
