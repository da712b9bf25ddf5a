// Decimal conversion in double-double arithmetic. Its 106 bits settle the rounding of all but about one number
// in a billion, and the callers hand those to the language's own exact, slower conversion.

export const MOST_POWER = 250;

const SPARE_BITS = 1000n;

function tabulate(): Float64Array {
  const table = new Float64Array(2 * (2 * MOST_POWER + 1));
  for (let power = -MOST_POWER; power <= MOST_POWER; power++) {
    const shift = power < 0 ? SPARE_BITS : 0n;
    const scaled = power < 0 ? (1n << shift) / 10n ** BigInt(-power) : 10n ** BigInt(power);
    const high = Number(scaled);
    table[2 * (power + MOST_POWER)] = high / Number(1n << shift);
    table[2 * (power + MOST_POWER) + 1] = Number(scaled - BigInt(high)) / Number(1n << shift);
  }
  return table;
}

const POWERS = /* @__PURE__ */ tabulate();

/** The double nearest 10^power. It is exact from 0 to 22. */
export const powerOfTen = (power: number): number => POWERS[2 * (power + MOST_POWER)];

/** 10^power - powerOfTen(power). */
export const powerOfTenRest = (power: number): number => POWERS[2 * (power + MOST_POWER) + 1];

/** The exact a * b - product, where `product` is the rounded one (Dekker, 1971). */
export function productError(a: number, b: number, product: number): number {
  // 2^27 + 1 splits a double into two halves of 26 bits.
  const aSplit = 134_217_729 * a;
  const aHigh = aSplit - (aSplit - a);
  const aLow = a - aHigh;
  const bSplit = 134_217_729 * b;
  const bHigh = bSplit - (bSplit - b);
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}
