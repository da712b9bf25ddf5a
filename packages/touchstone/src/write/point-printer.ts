import { copyMatrix, transpose } from '@arraylab/core';
import type { ComplexMatrix, NetworkPoint } from '@arraylab/core';
import { cannotWrite } from '../errors';
import { formatShifted } from '../numbers/decimal-text';
import { LONGEST_NUMBER_BYTES, printAscii, printNumber } from '../numbers/printer';
import { fromScattering } from '../parameters';
import { UNIT_EXPONENTS } from '../types';
import type { Layout } from './layout';

const CHUNK_BYTES = 2 ** 20;
export const LONGEST_FREQUENCY_BYTES = 400;
const LF = 10;
const SPACE = 32;
const DEGREES_PER_RADIAN = 180 / Math.PI;
const DB_PER_LOG = 20 / Math.LN10;
/** Zero has no value in dB. This is far below the least double, so it reads back as zero. */
const ZERO_DB = -9999;
const SYMMETRY_TOLERANCE = 1e-9;

function checkSymmetric({ size, data }: ComplexMatrix, frequencyHz: number): void {
  const mirrored = transpose({ size, data }).data;
  const at = data.findIndex(
    (value, at) =>
      !Object.is(value, mirrored[at]) &&
      !(Math.abs(value - mirrored[at]) <= SYMMETRY_TOLERANCE * Math.max(1, Math.abs(value))),
  );
  if (at < 0) return;
  const [row, column] = [Math.floor(at / 2 / size) + 1, ((at >> 1) % size) + 1];
  throw cannotWrite(
    `Entries (${row},${column}) and (${column},${row}) differ at ${frequencyHz} Hz, so a triangle would lose data; write the full matrix`,
  );
}

/** Prints points into chunks of bytes, at most four pairs to a line and each row from a new line. */
export class PointPrinter {
  private readonly bytes: Uint8Array;
  private readonly view: DataView;
  private filled = 0;

  constructor(private readonly layout: Layout) {
    const longestRow = Math.max(layout.portCount, 4) * (2 * LONGEST_NUMBER_BYTES + 3);
    this.bytes = new Uint8Array(CHUNK_BYTES + longestRow + LONGEST_FREQUENCY_BYTES);
    this.view = new DataView(this.bytes.buffer);
  }

  /** Yields each chunk that fills up. A chunk is valid only until the next is asked for. */
  *print(point: NetworkPoint): Generator<Uint8Array> {
    const { portCount, matrixFormat, frequencyUnit } = this.layout;
    const data = this.stored(point);
    this.filled = printAscii(
      this.view,
      this.filled,
      formatShifted(point.frequencyHz, UNIT_EXPONENTS[frequencyUnit]),
    );
    const isOneLine = portCount === 2 && matrixFormat === 'Full';
    for (let row = 0; row < (isOneLine ? 1 : portCount); row++) {
      const from = row * portCount + (matrixFormat === 'Upper' ? row : 0);
      const to = isOneLine ? 4 : row * portCount + (matrixFormat === 'Lower' ? row + 1 : portCount);
      if (!this.printRow(data, 2 * from, 2 * to)) {
        throw cannotWrite(`The point at ${point.frequencyHz} Hz holds an infinite value`);
      }
      if (this.filled >= CHUNK_BYTES) yield this.flush();
    }
  }

  flush(): Uint8Array {
    const chunk = this.bytes.subarray(0, this.filled);
    this.filled = 0;
    return chunk;
  }

  private stored({ s, frequencyHz, referenceOhms }: NetworkPoint): Float64Array {
    const { parameter, isVersion1, matrixFormat, portCount } = this.layout;
    let matrix = s;
    if (parameter !== 'S') {
      if (s.data.some(Number.isNaN))
        throw cannotWrite(`${parameter}-parameters need every entry measured; write S`);
      matrix = fromScattering(copyMatrix(s), parameter, isVersion1 ? undefined : referenceOhms);
    }
    if (matrixFormat !== 'Full') checkSymmetric(matrix, frequencyHz);
    return portCount === 2 ? transpose(matrix).data : matrix.data;
  }

  /** Returns false at an infinite value. */
  private printRow(data: Float64Array, from: number, to: number): boolean {
    const { bytes, view } = this;
    const { format, digits } = this.layout;
    let { filled } = this;
    for (let at = from; at < to; at++) {
      let value = data[at];
      if (format !== 'RI' && at % 2 === 1) value = Math.atan2(value, data[at - 1]) * DEGREES_PER_RADIAN;
      else if (format !== 'RI') {
        const plain = Math.sqrt(value * value + data[at + 1] * data[at + 1]);
        value = plain > 1e-150 && plain < 1e150 ? plain : Math.hypot(value, data[at + 1]);
        if (format === 'DB') value = value === 0 ? ZERO_DB : Math.log(value) * DB_PER_LOG;
      }
      if (Math.abs(value) === Infinity) return false;
      if (at > from && (at - from) % 8 === 0) bytes[filled++] = LF;
      bytes[filled++] = SPACE;
      filled = printNumber(view, filled, value, digits);
    }
    bytes[filled++] = LF;
    this.filled = filled;
    return true;
  }
}
