import { isIPv6 } from 'node:net';
import type { Faults } from './faults/faults';
import { serveHislip } from './links/hislip';
import { serveHttp } from './links/http';
import type { Instrument } from './links/instrument';
import type { Listener } from './links/listen';
import { servePortmapper } from './links/portmapper';
import { serveSocket } from './links/socket';
import { serveVxi11 } from './links/vxi11';
import { serveSnmp } from './snmp/agent';
import type { SnmpDevice } from './snmp/agent';

/** A client cannot connect to "every address", so it is given loopback. */
const LOOPBACK_OF: Readonly<Record<string, string>> = { '0.0.0.0': '127.0.0.1', '::': '::1' };
const LOOPBACK = /^(127(\.\d+){3}|::1)$/;

const PORTMAPPER_PROBLEMS: Readonly<Record<string, string>> = {
  EACCES: 'this user may not open a port below 1024',
  EADDRINUSE: 'another program, such as rpcbind or a second simulator, is using it',
};

const bracketed = (host: string): string => (isIPv6(host) ? `[${host}]` : host);

/** The servers of one bench. Each method starts one on a free port and returns its address. */
export class Servers {
  private listeners: Listener[] = [];
  private readonly addressHost: string;

  constructor(
    private readonly host: string,
    private readonly faults: Faults,
  ) {
    this.addressHost = bracketed(LOOPBACK_OF[host] ?? host);
  }

  async socket(instrument: Instrument, faults = this.faults): Promise<string> {
    return `${this.addressHost}:${this.keep(await serveSocket(instrument, faults, this.host))}`;
  }

  async hislip(instrument: Instrument, isOverlapped?: boolean): Promise<string> {
    const port = this.keep(await serveHislip(instrument, this.faults, this.host, isOverlapped));
    return `TCPIP::${this.addressHost}::hislip0,${port}::INSTR`;
  }

  /** On loopback, whatever the host. The address leaves out the port only if port 111 is this bench's own. */
  async vxi11(
    instrument: Instrument,
    wantsPortmapper?: boolean,
  ): Promise<{ vxi11Address: string; portmapperProblem?: string }> {
    const host = LOOPBACK.test(this.host) ? this.host : '127.0.0.1';
    const port = this.keep(await serveVxi11(instrument, this.faults, host));
    const direct = `TCPIP::${bracketed(host)},${port}::inst0::INSTR`;
    if (!wantsPortmapper) return { vxi11Address: direct };
    try {
      this.keep(await servePortmapper(host, port));
      return { vxi11Address: `TCPIP::${bracketed(host)}::inst0::INSTR` };
    } catch (error) {
      const { code = '', message } = error as NodeJS.ErrnoException;
      const reason = PORTMAPPER_PROBLEMS[code] ?? message;
      const portmapperProblem = `The VXI-11 portmapper cannot listen on port 111 of ${host}: ${reason}.`;
      return { vxi11Address: direct, portmapperProblem };
    }
  }

  async http(instrument: Instrument): Promise<string> {
    return `http://${this.addressHost}:${this.keep(await serveHttp(instrument, this.faults, this.host))}`;
  }

  async snmp(device: SnmpDevice): Promise<string> {
    return `${this.addressHost}:${this.keep(await serveSnmp(device, this.faults, this.host))}`;
  }

  async close(): Promise<void> {
    await Promise.all(this.listeners.splice(0).map((listener) => listener.close()));
  }

  private keep(listener: Listener): number {
    this.listeners.push(listener);
    return listener.port;
  }
}
