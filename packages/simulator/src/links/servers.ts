import { isIPv6 } from 'node:net';
import type { Faults } from '../faults/faults';
import type { Instrument } from './instrument';
import type { Listener } from './listen';
import { serveSocket } from './socket';

/** A client cannot connect to "every address", so it is given loopback. */
const LOOPBACK_OF: Readonly<Record<string, string>> = { '0.0.0.0': '127.0.0.1', '::': '::1' };

/** The servers of one bench. Each method starts one on a free port and returns its address. */
export class Servers {
  private listeners: Listener[] = [];
  private readonly addressHost: string;

  constructor(
    private readonly host: string,
    private readonly faults: Faults,
  ) {
    const reachable = LOOPBACK_OF[host] ?? host;
    this.addressHost = isIPv6(reachable) ? `[${reachable}]` : reachable;
  }

  async socket(instrument: Instrument, faults = this.faults): Promise<string> {
    return `${this.addressHost}:${this.keep(await serveSocket(instrument, faults, this.host))}`;
  }

  async close(): Promise<void> {
    await Promise.all(this.listeners.splice(0).map((listener) => listener.close()));
  }

  private keep(listener: Listener): number {
    this.listeners.push(listener);
    return listener.port;
  }
}
