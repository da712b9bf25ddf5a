import type { BenchConfigInput } from '../config/types';

export const STARTER_SWITCHES = [
  'channel-list',
  'mini-circuits',
  'dow-key',
  'snmp',
  'template',
  'tree',
  'manual',
] as const;
export type StarterSwitch = (typeof STARTER_SWITCHES)[number];

export const DEFAULT_SWITCH_ADDRESS = {
  'channel-list': '127.0.0.1:5026',
  'mini-circuits': 'telnet://127.0.0.1',
  'dow-key': '127.0.0.1:5026',
  snmp: '127.0.0.1:161',
  template: '127.0.0.1:5026',
  tree: '127.0.0.1:5026',
};

/** A switch section of the right shape, with one relay on each analyzer port. The numbers are for the user to edit. */
export function starterSwitch(
  type: StarterSwitch,
  address: string,
  vnaPorts: number,
  settle: string,
): BenchConfigInput['switch'] {
  const each = <Input>(input: (vnaPort: number) => Input): Input[] =>
    Array.from({ length: vnaPorts }, (_, index) => input(index + 1));
  const common = { address, settle, idleTermination: 'matched' } as const;
  switch (type) {
    case 'channel-list':
      return { type, ...common, inputs: each((vnaPort) => ({ firstChannel: 1000 * vnaPort + 1 })) };
    case 'mini-circuits':
      return { type, ...common, inputs: each((vnaPort) => ({ model: 'ztvx' as const, id: `A${vnaPort}` })) };
    case 'dow-key':
      return { type, ...common, inputs: each((id) => ({ id })) };
    case 'snmp':
      // Enterprise 32473 is reserved for examples (RFC 5612).
      return {
        type,
        ...common,
        inputs: each((vnaPort) => ({ oid: `1.3.6.1.4.1.32473.1.${vnaPort}`, openValue: 0 })),
      };
    case 'template':
      return {
        type,
        ...common,
        set: 'SET {id},{position}',
        open: 'SET {id},0',
        query: 'GET? {id}',
        inputs: each((id) => ({ id })),
      };
    case 'tree':
      // Its switches depend on the array, so `starterTree` adds them once that is known.
      return {
        type,
        settle,
        idleTermination: 'matched',
        boxes: [{ type: 'dow-key', address, switches: [] }],
      };
    case 'manual':
      return { type, idleTermination: 'matched' };
  }
}
