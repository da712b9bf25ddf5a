// The instruments' sections of bench.yaml. `Amount` is a number in SI units once read, and may be text as written.
import type { SensorProfile, SensorQuantity, SnmpOptions } from '@arraylab/snmp';
import type { IdleTermination, MiniCircuitsRelay, Terminator } from '@arraylab/switch';
import type { VnaFamily } from '@arraylab/vna';

/** The settings of a serial link. By default 9600 baud, 8 data bits, 1 stop bit and no parity. */
export interface SerialConfig<Amount = number> {
  baudRate?: number;
  dataBits?: 5 | 6 | 7 | 8;
  stopBits?: 1 | 1.5 | 2;
  parity?: 'none' | 'even' | 'odd';
  rtscts?: boolean;
  /** The wait after opening the port, for a board that restarts then. */
  startup?: Amount;
}

/** The network analyzer. */
export interface VnaConfig<Amount = number> {
  /** `host:port`, or a VISA resource string. */
  address: string;
  /** The command dialect. By default it is picked from `*IDN?`. */
  family?: VnaFamily;
  /** How many test ports are cabled to the switch, from 2 to 24. */
  ports: number;
  /** Which ones, where bench.yaml gives `ports` as a list and they are not the first. */
  testPorts?: readonly number[];
  /** The channel to measure on. By default 1. */
  channel?: number;
  /** The wait for an ordinary reply. */
  timeout?: Amount;
  /** A calibration or state stored on the analyzer, to recall first. */
  recall?: string;
  serial?: SerialConfig<Amount>;
  /** Replacements for the commands that no manual confirms. */
  commands?: {
    recall?: string;
    sweepTime?: string | false;
    restartAveraging?: string;
    triggerAllAverages?: string | false;
    binaryFormat?: string | false;
    rfOff?: string;
  };
}

/** How an SNMP agent is reached. Secrets are named by their environment variables. */
export interface SnmpAgentConfig<Amount = number> {
  address: string;
  version?: '1' | '2c' | '3' | (string extends Amount ? 1 | 3 : never);
  communityEnv?: string;
  user?: string;
  authKeyEnv?: string;
  authProtocol?: SnmpOptions['authProtocol'];
  privKeyEnv?: string;
  privProtocol?: SnmpOptions['privProtocol'];
  context?: string;
  timeout?: Amount;
}

/** A chamber thermometer or hygrometer, read by SNMP. */
export interface SensorConfig<Amount = number> extends SnmpAgentConfig<Amount> {
  name: string;
  quantity?: SensorQuantity;
  profile?: SensorProfile;
  /** Which probe, as the end of its OID. */
  index?: number | string;
  /** The run pauses outside these, in °C or %RH. */
  min?: Amount;
  max?: Amount;
  scale?: number;
  offset?: number;
  invalidValues?: number[];
  maxAge?: Amount;
  oid?: string;
  fahrenheit?: boolean;
  status?: { oid: string; ok: number[] };
}

/** Whole numbers, as a list or as text such as `1101:1108, 1111:1118`. */
type NumberList = string | number | (string | number | null)[];

interface TextLink<Amount> {
  address: string;
  timeout?: Amount;
  serial?: SerialConfig<Amount>;
}

interface Parking {
  canOpen?: boolean;
  /** A spare position to rest on in place of opening. */
  parkPosition?: number;
}

/** The commands and replies of a relay. A box gives them for all its relays, and a relay may have its own. */
interface Templates<Amount> {
  set: string;
  open?: string;
  acknowledge?: string | (string extends Amount ? number : never);
  query?: string;
  reply?: string | (string extends Amount ? number : never);
}

/** Each kind of switch: how its box is reached, and how one of its relays is named. */
export interface SwitchKinds<Amount = number> {
  'channel-list': {
    box: TextLink<Amount> & { verify?: boolean };
    relay: {
      firstChannel?: number;
      channels?: NumberList;
      pairedChannel?: number;
      canOpen?: boolean;
      parkChannel?: number;
      verify?: boolean;
    };
  };
  'mini-circuits': {
    box: { address: string; timeout?: Amount; passwordEnv?: string; passwordCommand?: string };
    relay: Parking & {
      model: MiniCircuitsRelay['model'];
      id: string;
      readBack?: boolean;
    };
  };
  'dow-key': { box: TextLink<Amount> & { terminator?: Terminator }; relay: Parking & { id: number } };
  snmp: {
    box: SnmpAgentConfig<Amount> & { valueType?: 'integer' | 'unsigned' | 'string' };
    relay: { oid: string; stateOid?: string; values?: NumberList; openValue?: number; parkPosition?: number };
  };
  template: {
    box: TextLink<Amount> &
      Templates<Amount> & {
        terminator?: Terminator;
        echo?: boolean;
        prompt?: string;
        startup?: Amount;
        identify?: string;
        wait?: string;
      };
    relay: Parking &
      Partial<Templates<Amount>> & { id: number | string; module?: number | string; values?: NumberList };
  };
}

/** A box of each kind, with its relays under `Key`, each of which also has `Cabling`. */
type BoxOfAnyKind<Amount, Key extends string, Cabling> = {
  [Type in keyof SwitchKinds]: { type: Type } & SwitchKinds<Amount>[Type]['box'] &
    Record<Key, (SwitchKinds<Amount>[Type]['relay'] & Cabling)[]>;
}[keyof SwitchKinds];

/** What joins the analyzer to the array: one box with a relay on each input, a tree of boxes, or a person. */
export type SwitchConfig<Amount = number> = { settle?: Amount; idleTermination?: IdleTermination } & (
  | BoxOfAnyKind<Amount, 'inputs', { ports?: NumberList }>
  | {
      type: 'tree';
      boxes: BoxOfAnyKind<
        Amount,
        'switches',
        { name: string; common?: string | null; throws?: (string | null)[]; transfer?: string[] }
      >[];
      cables?: string[][];
    }
  | { type: 'manual'; checkCables?: boolean }
);
