/** One small switch of a tree. A cable end is `vna1`, `port7`, `S2` (its common) or `S2.3` (its position 3). */
export interface TreeSwitchDescription {
  name: string;
  model: 'spdt' | 'sp4t' | 'sp6t' | 'sp8t' | 'mts';
  id: string;
  common?: string;
  throws?: string[];
  /** For a transfer switch: the connectors that each position joins. */
  transfer?: string[];
}

/** One instrument of a tree that is not made of Mini-Circuits switches, with the switches in it and their cables. */
export type TreeBoxDescription = { address: string } & (
  | { type: 'dow-key'; switches: (Omit<TreeSwitchDescription, 'model' | 'id'> & { id: number })[] }
  | {
      type: 'channel-list';
      verify: boolean;
      switches: (Omit<TreeSwitchDescription, 'model' | 'id'> & {
        firstChannel?: number;
        parkChannel?: number;
        pairedChannel?: number;
      })[];
    }
  | (Record<'identify' | 'set' | 'open' | 'wait' | 'query', string> & {
      type: 'template';
      switches: (Omit<TreeSwitchDescription, 'model' | 'id'> & {
        id: number;
        module: string;
        values?: string;
      })[];
    })
);

/** How to reach a virtual switch and how it is wired, in the terms of the `switch` section of bench.yaml. */
export type SwitchDescription =
  | {
      type: 'channel-list';
      address: string;
      inputs: { firstChannel: number; canOpen?: boolean; parkChannel?: number }[];
    }
  | { type: 'mini-circuits'; address: string; inputs: { model: 'ztvx'; id: string; canOpen: true }[] }
  | { type: 'dow-key'; address: string; inputs: { id: number }[] }
  | { type: 'snmp'; address: string; inputs: { oid: string; openValue: number }[] }
  | {
      type: 'template';
      address: string;
      identify: string;
      set: string;
      open: string;
      acknowledge?: string;
      wait?: string;
      query: string;
      reply?: string;
      inputs: { id: number }[];
    }
  | { type: 'tree'; boxes: { type: 'mini-circuits'; address: string; switches: TreeSwitchDescription[] }[] }
  | { type: 'tree'; boxes: TreeBoxDescription[] }
  | { type: 'manual' };
