import type { Address } from '../address';
import type { ScpiOptions } from '../options';
import { HislipLink } from './hislip';
import type { Link, Receiver } from './link';
import { openSerial } from './serial';
import { openTcp } from './tcp';
import { Vxi11Link } from './vxi11';

export interface LinkSettings extends ScpiOptions {
  readonly address: Address;
  readonly timeoutMs: number;
  readonly ieee488: boolean;
}

export const ADVICE_TO_CONNECT: Readonly<Record<Address['kind'], string>> = {
  tcp: 'Check the address, that it is on, and that its socket server is enabled',
  hislip: 'Check the address and its HiSLIP name, that it is on, and that its HiSLIP server is enabled',
  vxi11:
    'Check the address and its device name, that it is on and not locked, and that its VXI-11 (SICL) server is ' +
    'enabled. If it has none, use its raw socket, such as host:5025',
  serial: 'Check the port name, the cable, and that no other program holds the port',
};

/** Whether the link tells where each reply ends. */
export const marksEnd = ({ kind }: Address): boolean => kind === 'hislip' || kind === 'vxi11';

export function openLink(settings: LinkSettings, receiver: Receiver): Link {
  const { address } = settings;
  if (address.kind === 'tcp') return openTcp(address, receiver);
  if (address.kind === 'hislip') return new HislipLink(address, receiver);
  if (address.kind === 'vxi11') return new Vxi11Link(address, settings, receiver);
  return openSerial(address.path, settings.serial ?? {}, receiver);
}
