import { InstrumentError } from './errors';

/**
 * Where an instrument is and by which link, as `parseAddress` reads it from `host:port`, a device or a VISA
 * resource.
 */
export type Address =
  | { readonly kind: 'tcp'; readonly host: string; readonly port: number }
  | { readonly kind: 'hislip'; readonly host: string; readonly port: number; readonly subAddress: string }
  | {
      readonly kind: 'vxi11';
      readonly host: string;
      /** The portmapper's port or, in an address written `host,port`, that of the VXI-11 server itself. */
      readonly port: number;
      readonly usesPortmapper: boolean;
      /** Such as `inst0`, or `gpib0,16` behind a gateway. */
      readonly device: string;
    }
  | { readonly kind: 'serial'; readonly path: string };

const SCPI_PORT = 5025;
const HISLIP_PORT = 4880;
const PORTMAPPER_PORT = 111;

const HOST = String.raw`(\[[\da-f:.]+(?:%\w+)?\]|\w[\w.-]*)`;
const form = (source: string): RegExp => new RegExp(`^${source}$`, 'i');
const VISA_SOCKET = form(String.raw`TCPIP\d*::${HOST}::(\d+)::SOCKET`);
const VISA_HISLIP = form(String.raw`TCPIP\d*::${HOST}::(hislip\w*)(?:,(\d+))?(?:::INSTR)?`);
/** A gateway names a USB instrument behind it by its identifiers, in brackets. */
const DEVICE = String.raw`(?!(?:SOCKET|INSTR)\b|hislip)[a-z][\w,]*(?:\[[\w:.-]+\])?`;
const VISA_VXI11 = form(String.raw`TCPIP\d*::${HOST}(?:,(\d+))?(?:::(${DEVICE}))?(?:::INSTR)?`);
const VISA_SERIAL = form(String.raw`ASRL(\d+|COM\d+|[/\\].*?)(?:::INSTR)?`);
const DEVICE_PATH = form(String.raw`(?:COM\d+|/[^/].*|\\\\\.\\.+)`);
const HOST_AND_PORT = form(String.raw`(?:tcp://)?${HOST}(?::(\d+))?`);

const USE_LAN = 'Connect the instrument by LAN and use TCPIP::host::INSTR or host:5025';
const OR_ELSE: Readonly<Record<string, string>> = {
  USB: ', or ASRL<port>::INSTR if it shows up as a serial port',
  GPIB: ', or reach it through a LAN-to-GPIB gateway as TCPIP::gateway::gpib0,16::INSTR',
};

/** VISA counts serial ports from 1, as Windows does. */
const serialPath = (name: string): string =>
  !/^\d+$/.test(name) ? name : process.platform === 'win32' ? `COM${name}` : `/dev/ttyS${Number(name) - 1}`;

/** Reads a VISA resource string, `host:port`, a bare host (which gets `defaultPort`) or a serial device. */
export function parseAddress(address: string, defaultPort = SCPI_PORT): Address {
  const text = String(address).trim();
  const refuse = (problem: string, code: 'BAD_ADDRESS' | 'UNSUPPORTED' = 'BAD_ADDRESS'): never => {
    throw new InstrumentError(code, `The address ${JSON.stringify(text)} ${problem}.`);
  };
  const endpoint = (host: string, port: string | number): { host: string; port: number } =>
    Number(port) >= 1 && Number(port) <= 65535
      ? { host: host.replace(/^\[|\]$/g, ''), port: Number(port) }
      : refuse('has a port outside 1 to 65535');

  if (typeof address !== 'string') refuse('is not text. Write it like "192.168.1.20:5025"');
  let match;
  if ((match = VISA_SOCKET.exec(text))) return { kind: 'tcp', ...endpoint(match[1], match[2]) };
  if ((match = VISA_HISLIP.exec(text))) {
    const subAddress = match[2].replace(/^hislip/i, 'hislip');
    return { kind: 'hislip', ...endpoint(match[1], match[3] ?? HISLIP_PORT), subAddress };
  }
  if ((match = VISA_VXI11.exec(text))) {
    const [, host, corePort, name = 'inst0'] = match;
    const device = name.replace(/^(inst|gpib)/i, (prefix) => prefix.toLowerCase());
    const usesPortmapper = corePort === undefined;
    return { kind: 'vxi11', ...endpoint(host, corePort ?? PORTMAPPER_PORT), usesPortmapper, device };
  }
  if ((match = /^(GPIB|USB|PXI|VXI)[\w-]*::/i.exec(text))) {
    const bus = match[1].toUpperCase();
    refuse(`asks for ${bus}, which is not supported. ${USE_LAN}${OR_ELSE[bus] ?? ''}`, 'UNSUPPORTED');
  }
  if ((match = VISA_SERIAL.exec(text))) return { kind: 'serial', path: serialPath(match[1]) };
  if (DEVICE_PATH.test(text)) return { kind: 'serial', path: text };
  if ((match = HOST_AND_PORT.exec(text)))
    return { kind: 'tcp', ...endpoint(match[1], match[2] ?? defaultPort) };
  return refuse(
    'is not understood. Write host:port, TCPIP::host::INSTR, TCPIP::host::5025::SOCKET, ' +
      'TCPIP::host::hislip0::INSTR, ASRL/dev/ttyUSB0::INSTR or ASRL3::INSTR',
  );
}
