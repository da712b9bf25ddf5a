import { endianness } from 'node:os';
import { parseNumber } from './text';

/** How a block holds its numbers. Instruments differ in their defaults, so set both there first. */
export interface BinaryFormat {
  readonly bits: 32 | 64;
  readonly byteOrder: 'little' | 'big';
}

const NATIVE_ORDER = endianness() === 'LE' ? 'little' : 'big';

/** Takes over `block`, which fills its own buffer. Undefined if it holds no whole number of values. */
export function decodeBlock(block: Uint8Array, { bits, byteOrder }: BinaryFormat): Float64Array | undefined {
  if (block.length % (bits / 8) !== 0) return undefined;
  if (byteOrder !== NATIVE_ORDER) Buffer.from(block.buffer)[`swap${bits}`]();
  return bits === 64 ? new Float64Array(block.buffer) : new Float64Array(new Float32Array(block.buffer));
}

/** Comma-separated numbers; undefined if any field is not one. */
export function decodeList(text: string): Float64Array | undefined {
  const fields = text.split(',');
  const values = new Float64Array(fields.length);
  for (let index = 0; index < fields.length; index++) {
    values[index] = parseNumber(fields[index]);
    if (Number.isNaN(values[index])) return undefined;
  }
  return values;
}
