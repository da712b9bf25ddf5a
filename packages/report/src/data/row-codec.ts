// A matrix row in three bytes an entry: twelve bits of phase, and twelve for the fourth root of the magnitude
// against the row's largest. The largest entries, which decide the ARC, are then within 0.1 %, and one
// 80 dB below them within 0.05 dB. Zero and "not measured" are exact.

const PHASE_STEPS = 4096;
const LARGEST_LEVEL = 4094;
const NOT_MEASURED = 4095;
const SCALE_BYTES = 4;

export const packedRowBytes = (portCount: number): number => SCALE_BYTES + 3 * portCount;

/** Each row holds `portCount` (re, im) pairs. */
export function packRows(rows: readonly Float64Array[], portCount: number): Uint8Array {
  const bytes = new Uint8Array(rows.length * packedRowBytes(portCount));
  const view = new DataView(bytes.buffer);
  let at = 0;
  for (const row of rows) {
    let largestPower = 0;
    for (let index = 0; index < 2 * portCount; index += 2) {
      const power = row[index] * row[index] + row[index + 1] * row[index + 1];
      if (power > largestPower && power < Infinity) largestPower = power;
    }
    view.setFloat32(at, Math.sqrt(largestPower));
    at += SCALE_BYTES;
    for (let index = 0; index < 2 * portCount; index += 2) {
      const re = row[index];
      const im = row[index + 1];
      const share = (re * re + im * im) / (largestPower || 1);
      const level =
        share <= 1 ? Math.round(LARGEST_LEVEL * Math.sqrt(Math.sqrt(Math.sqrt(share)))) : NOT_MEASURED;
      const phase = Math.round((Math.atan2(im, re) * PHASE_STEPS) / (2 * Math.PI)) & (PHASE_STEPS - 1);
      bytes[at++] = level >> 4;
      bytes[at++] = (level << 4) | (phase >> 8);
      bytes[at++] = phase;
    }
  }
  return bytes;
}

let tables: Record<'shares' | 'cosines' | 'sines', Float64Array> | undefined;

function makeTables(): NonNullable<typeof tables> {
  const phasesRad = new Float64Array(PHASE_STEPS).map((_, step) => (step * 2 * Math.PI) / PHASE_STEPS);
  const shares = new Float64Array(NOT_MEASURED + 1).map((_, level) => (level / LARGEST_LEVEL) ** 4);
  shares[NOT_MEASURED] = NaN;
  return { shares, cosines: phasesRad.map(Math.cos), sines: phasesRad.map(Math.sin) };
}

export function unpackRow(bytes: Uint8Array, rowIndex: number, portCount: number): Float64Array {
  const { shares, cosines, sines } = (tables ??= makeTables());
  let at = rowIndex * packedRowBytes(portCount);
  const largest = new DataView(bytes.buffer, bytes.byteOffset).getFloat32(at);
  at += SCALE_BYTES;
  const row = new Float64Array(2 * portCount);
  for (let index = 0; index < row.length; index += 2, at += 3) {
    const level = (bytes[at] << 4) | (bytes[at + 1] >> 4);
    const phase = ((bytes[at + 1] & 15) << 8) | bytes[at + 2];
    const magnitude = largest * shares[level];
    row[index] = magnitude * cosines[phase];
    row[index + 1] = magnitude * sines[phase];
  }
  return row;
}
