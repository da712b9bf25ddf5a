// A matrix row in three bytes an entry: twelve bits of phase, and twelve for the fourth root of the magnitude
// against the row's largest. The largest entries, which decide the ARC, are then within 0.1 %, and one
// 80 dB below them within 0.05 dB. Zero and "not measured" are exact.

const PHASE_STEPS = 4096;
const LARGEST_LEVEL = 4094;
const NOT_MEASURED = 4095;
const SCALE_BYTES = 4;

export const packedRowBytes = (portCount: number): number => SCALE_BYTES + 3 * portCount;

const TABLE_STEPS = 2048;
/** The phase in steps, over a quadrant, against im / (re + im). A line between two entries is within 2e-4 of a step. */
const QUADRANT_PHASES = /* @__PURE__ */ Float64Array.from(
  { length: TABLE_STEPS + 2 },
  (_, index) => (Math.atan2(index, TABLE_STEPS - index) * PHASE_STEPS) / (2 * Math.PI),
);

/** The step that is nearest to the phase. `Math.atan2` is slow, so it gets only what the table cannot settle. */
function phaseStep(re: number, im: number): number {
  const place = TABLE_STEPS * (Math.abs(im) / (Math.abs(re) + Math.abs(im)));
  const index = place | 0;
  const phase =
    QUADRANT_PHASES[index] + (place - index) * (QUADRANT_PHASES[index + 1] - QUADRANT_PHASES[index]);
  const step = (phase + 0.5) | 0;
  if (!(Math.abs(phase - step) < 0.499))
    return Math.round((Math.atan2(im, re) * PHASE_STEPS) / (2 * Math.PI)) & (PHASE_STEPS - 1);
  // Arithmetic in place of branches: signs are too random to predict.
  const upper = step + +(re < 0) * (PHASE_STEPS / 2 - 2 * step);
  return (upper - 2 * upper * +(im < 0)) & (PHASE_STEPS - 1);
}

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
        share <= 1 ? (LARGEST_LEVEL * Math.sqrt(Math.sqrt(Math.sqrt(share))) + 0.5) | 0 : NOT_MEASURED;
      const phase = phaseStep(re, im);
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
