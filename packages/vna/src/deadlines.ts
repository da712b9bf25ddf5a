import type { Address, SerialOptions } from '@arraylab/scpi';

/** How many ordinary timeouts a change of settings, and a recall, may take. */
export const SETUP_TIMEOUTS = 4;
export const RECALL_TIMEOUTS = 12;

/** A reported sweep time leaves out retrace, band changes and the correction's arithmetic. */
const SWEEP_MARGIN = 3;
/** A complex value as ASCII, its longest form. */
const BYTES_PER_VALUE = 50;
const SLOW_LAN_BYTES_PER_SECOND = 500_000;
const BITS_PER_SERIAL_BYTE = 11;

export const sweepDeadlineMs = (expectedSeconds: number, timeoutMs: number): number =>
  timeoutMs + 1000 * SWEEP_MARGIN * expectedSeconds;

export const transferMs = (valueCount: number, bytesPerSecond: number): number =>
  (1000 * BYTES_PER_VALUE * valueCount) / bytesPerSecond;

export const linkBytesPerSecond = ({ kind }: Address, { baudRate = 9600 }: SerialOptions = {}): number =>
  kind === 'serial' ? baudRate / BITS_PER_SERIAL_BYTE : SLOW_LAN_BYTES_PER_SECOND;
