/** One small switch of a tree. A cable end is `vna1`, `port7`, `S2` (its common) or `S2.3` (its position 3). */
export interface TreeSwitchDescription {
  name: string;
  model: 'spdt' | 'sp4t' | 'sp6t';
  id: string;
  common?: string;
  throws?: string[];
}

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
  | { type: 'manual' };
