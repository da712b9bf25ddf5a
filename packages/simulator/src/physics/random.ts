const GAUSSIAN_COUNT = 1 << 16;

/** The MurmurHash3 finalizer: every input bit affects every output bit. */
function scramble(value: number): number {
  value = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  value = Math.imul(value ^ (value >>> 13), 0xc2b2ae35);
  return (value ^ (value >>> 16)) >>> 0;
}

/** A repeatable stream. Each part of the bench has its own, so that none depends on the order of use. */
export class Random {
  private state = 0;

  constructor(seed: number, stream: string) {
    for (const letter of `${seed}/${stream}`) this.state = scramble(this.state + letter.charCodeAt(0)) | 0;
  }

  private next(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    return scramble(this.state);
  }

  between(low: number, high: number): number {
    return low + ((high - low) * this.next()) / 2 ** 32;
  }

  /** Adds circular Gaussian noise to (re, im) pairs. `rms` is that of the complex error. */
  addNoise(values: Float64Array, rms: number): void {
    const table = (gaussians ??= tabulateGaussians());
    const deviation = rms * Math.SQRT1_2;
    for (let at = 0; at < values.length; at += 2) {
      const bits = this.next();
      values[at] += deviation * table[bits & 0xffff];
      values[at + 1] += deviation * table[bits >>> 16];
    }
  }
}

let gaussians: Float64Array | undefined;

/** Box-Muller on an even grid of radii, with both signs, so that the mean is 0 and the variance 1. */
function tabulateGaussians(): Float64Array {
  const goldenAngleRad = Math.PI * (3 - Math.sqrt(5));
  const table = new Float64Array(GAUSSIAN_COUNT);
  for (let at = 0; at < GAUSSIAN_COUNT; at += 4) {
    const radius = Math.sqrt(-2 * Math.log((at + 2) / GAUSSIAN_COUNT));
    const [x, y] = [Math.cos, Math.sin].map((axis) => radius * axis((at / 4) * goldenAngleRad));
    table.set([x, y, -x, -y], at);
  }
  return table;
}
