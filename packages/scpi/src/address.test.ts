import { expect, it } from 'vitest';
import { parseAddress } from './address';

const tcp = (host, port) => ({ kind: 'tcp', host, port });
const hislip = (host, port, subAddress) => ({ kind: 'hislip', host, port, subAddress });
const vxi11 = (host, device, port) => ({
  kind: 'vxi11',
  host,
  port: port ?? 111,
  usesPortmapper: !port,
  device,
});
const serial = (path) => ({ kind: 'serial', path });

it.each([
  ['127.0.0.1:5025', tcp('127.0.0.1', 5025)],
  [' localhost ', tcp('localhost', 5025)],
  ['tcp://localhost:19542', tcp('localhost', 19542)],
  ['[::1]:5024', tcp('::1', 5024)],
  ['TCPIP0::localhost::5025::SOCKET', tcp('localhost', 5025)],
  ['tcpip::[::1]::5025::socket', tcp('::1', 5025)],
  ['TCPIP::localhost::hislip0::INSTR', hislip('localhost', 4880, 'hislip0')],
  ['TCPIP0::127.0.0.1::hislip1,4881', hislip('127.0.0.1', 4881, 'hislip1')],
  [
    'TCPIP0::localhost::hislip_PXI10_CHASSIS1_SLOT1::INSTR',
    hislip('localhost', 4880, 'hislip_PXI10_CHASSIS1_SLOT1'),
  ],
  ['TCPIP::localhost::INSTR', vxi11('localhost', 'inst0')],
  ['TCPIP0::localhost', vxi11('localhost', 'inst0')],
  ['tcpip0::127.0.0.1::INST1::instr', vxi11('127.0.0.1', 'inst1')],
  ['TCPIP0::[::1]::inst0', vxi11('::1', 'inst0')],
  ['TCPIP0::localhost::gpib0,16::INSTR', vxi11('localhost', 'gpib0,16')],
  ['TCPIP0::localhost::GPIB0,16,2::INSTR', vxi11('localhost', 'gpib0,16,2')],
  ['TCPIP0::localhost::COM1,488::INSTR', vxi11('localhost', 'COM1,488')],
  ['TCPIP::localhost::usb0[2391::1031::MY1::0]::INSTR', vxi11('localhost', 'usb0[2391::1031::MY1::0]')],
  ['TCPIP::localhost,9010::inst0::INSTR', vxi11('localhost', 'inst0', 9010)],
  ['ASRL/dev/ttyUSB0::INSTR', serial('/dev/ttyUSB0')],
  ['ASRL3::INSTR', serial(process.platform === 'win32' ? 'COM3' : '/dev/ttyS2')],
  ['ASRLCOM12::INSTR', serial('COM12')],
  ['COM4', serial('COM4')],
  ['/dev/serial/by-path/pci-0:1.0', serial('/dev/serial/by-path/pci-0:1.0')],
])('reads %s', (text, address) => {
  expect(parseAddress(text)).toEqual(address);
});

it.each([
  ['GPIB0::16::INSTR', 'UNSUPPORTED', /GPIB.*LAN.*gateway::gpib0,16/],
  ['USB0::0x2A8D::0x0001::MY1::INSTR', 'UNSUPPORTED', /USB.*LAN/],
  ['TCPIP::localhost::hislip0,x::INSTR', 'BAD_ADDRESS', /not understood/],
  ['TCPIP::localhost,70000::INSTR', 'BAD_ADDRESS', /port outside/],
  ['TCPIP::localhost::SOCKET', 'BAD_ADDRESS', /not understood/],
  ['localhost:70000', 'BAD_ADDRESS', /port outside/],
  ['http://localhost', 'BAD_ADDRESS', /host:port/],
  ['', 'BAD_ADDRESS', /not understood/],
  [undefined, 'BAD_ADDRESS', /not text/],
])('refuses %s and says what to use', (text, code, message) => {
  expect(() => parseAddress(text)).toThrow(
    expect.objectContaining({ code, message: expect.stringMatching(message) }),
  );
});
