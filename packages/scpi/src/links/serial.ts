import type { SerialPort } from 'serialport';
import { InstrumentError } from '../errors';
import type { SerialOptions } from '../options';
import type { Link, Receiver } from './link';

/** `serialport` is native code and an optional peer, so it is loaded only here. */
async function loadSerialPort(): Promise<typeof SerialPort> {
  try {
    return (await import('serialport')).SerialPort;
  } catch (cause) {
    const message =
      'A serial link needs the serialport package, which did not load. Run: npm install serialport';
    throw new InstrumentError('UNSUPPORTED', message, { cause });
  }
}

export function openSerial(path: string, options: SerialOptions, receiver: Receiver): Link {
  const { baudRate = 9600, dataBits = 8, stopBits = 1, parity = 'none', rtscts = false } = options;
  let port: SerialPort | undefined;

  async function open(): Promise<void> {
    const Port = await loadSerialPort();
    const opening = new Port({ path, baudRate, dataBits, stopBits, parity, rtscts, autoOpen: false });
    await new Promise<void>((resolve, reject) =>
      opening.open((error) => (error ? reject(error) : resolve())),
    );
    port = opening;
    port.on('error', (error) => receiver.lost(error));
    port.on('close', () => receiver.lost(new Error('the serial port closed')));
    // What the system buffered before we opened answers someone else's query.
    await new Promise((resolve) => opening.flush(resolve));
    port.on('data', (chunk: Buffer) => receiver.data(chunk));
  }

  const opened = open();
  return {
    opened,
    send(messages, sent) {
      port?.write(messages.join(''));
      if (sent) port?.drain((error) => error || sent());
    },
    async close() {
      await opened.catch(() => undefined);
      await new Promise((resolve) => (port?.isOpen ? port.close(resolve) : resolve(undefined)));
    },
  };
}
