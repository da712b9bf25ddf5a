// One command at a time may drive an instrument. The locks are named after the instruments, not the config, so that
// two configs in different folders still meet.
import { lookup } from 'node:dns/promises';
import { realpath } from 'node:fs/promises';
import { ArraylabError } from '@arraylab/core';
import { parseAddress } from '@arraylab/scpi';
import type { Address } from '@arraylab/scpi';
import type { InstrumentAccess } from '../bench/instruments';
import { tryLock } from '../journal/lock';

/** Telnet, HTTP, SNMP, HiSLIP and SCPI (5001 on an Anritsu): on another computer, these are all doors to one instrument. */
const STANDARD_PORTS = [23, 80, 161, 4880, 5001, 5024, 5025];
const SCPI_PORT = 5025;
/**
 * The VXI-11 names that are locked as the host. `gpib0,16` may be an analyzer's name for itself. If it is a device
 * behind a gateway instead, nothing is lost: the gateway's other devices keep locks of their own.
 */
const OWN_DEVICE = /^(inst\d*|gpib0,16)$/;
const LOOPBACK = /^(127\.|::1$|0\.0\.0\.0$)/;

/** Instruments that a script opened have no address, so they are told apart as objects, within this process. */
const ownInUse = new WeakSet<object>();

function readAddress(address: string): Address | undefined {
  try {
    return parseAddress(address.replace(/^(?:https?|telnet|udp):\/\/([^/]*).*/i, '$1'));
  } catch {
    // The driver says what is wrong with it.
    return undefined;
  }
}

/** An instrument is named as on its raw socket. Those behind one gateway are told apart by their device names. */
function vxi11Name(
  { port, usesPortmapper, device }: Extract<Address, { kind: 'vxi11' }>,
  host: string,
): string {
  const server = LOOPBACK.test(host) ? `localhost:${usesPortmapper ? SCPI_PORT : port}` : host;
  const name = device.toLowerCase().replace(/^[gh]pib0?,/, 'gpib0,');
  return OWN_DEVICE.test(name) ? server : `${server} ${name}`;
}

/** The same for every way of writing an instrument's address. */
async function deviceName(address: string): Promise<string> {
  const link = readAddress(address);
  if (!link) return address;
  if (link.kind === 'serial')
    return realpath(link.path).catch(() => link.path.replace(/^\\\\\.\\/, '').toUpperCase());
  const host = await lookup(link.host, { family: 4 }).then(
    (found) => found.address,
    () => link.host.toLowerCase(),
  );
  if (link.kind === 'vxi11') return vxi11Name(link, host);
  if (LOOPBACK.test(host)) return `localhost:${link.port}`;
  return STANDARD_PORTS.includes(link.port) ? host : `${host}:${link.port}`;
}

/** Keeps every other calibration, run and check on this computer off the analyzer and the switch, until disposed. */
export async function lockBench({ vna, matrix }: InstrumentAccess): Promise<Disposable> {
  const locks: Disposable[] = [];
  const release = (): void => locks.splice(0).forEach((lock) => lock[Symbol.dispose]());
  const refuse = (instrument: string): ArraylabError => {
    release();
    return new ArraylabError(
      'LOCKED',
      `The bench is in use: another arraylab command or script on this computer is driving the ${instrument}. Wait for it to end, or stop it first.`,
    );
  };
  const held = new Set<string>();
  for (const [role, { own, address }, addresses = address === undefined ? [] : [address]] of [
    ['analyzer', vna, undefined],
    ['switch', matrix, matrix.addresses],
  ] as const) {
    if (own) {
      if (ownInUse.has(own)) throw refuse(role);
      ownInUse.add(own);
      locks.push({ [Symbol.dispose]: () => void ownInUse.delete(own) });
    }
    for (const written of addresses) {
      const name = await deviceName(written);
      if (held.has(name)) continue;
      const lock = await tryLock(`instrument ${name}`);
      if (!lock) throw refuse(`${role} at ${written}`);
      locks.push(lock);
      held.add(name);
    }
  }
  return { [Symbol.dispose]: release };
}
