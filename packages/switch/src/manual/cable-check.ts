// Judges from the analyzer's own readings whether a cable is loose, or still where it was.
import type { ProbeReading } from '../options';

/** Loose cable ends pass less than this to each other (-50 dB). */
const LOOSE_TRANSMISSION = 3e-3;
/** Bending a loose cable turns the phase of its reflection by some degrees, but hardly changes its size. */
const LOOSE_MAGNITUDE_TOLERANCE = 0.08;
const LOOSE_VECTOR_TOLERANCE = 0.35;
/** An untouched cable repeats to within drift, which is far less than two elements ever differ. */
const UNTOUCHED_TOLERANCE = 1e-3;
const NOISE_MARGIN = 3;

type Entry = readonly [row: number, column: number];
type Complex = readonly [re: number, im: number];

/** The root mean square, over the sweep, of a measure of one entry in two readings. */
function rms(
  first: ProbeReading,
  second: ProbeReading,
  [row, column]: Entry,
  measure: (first: Complex, second: Complex) => number,
): number {
  const stride = 2 * first.ports ** 2;
  let sum = 0;
  for (let at = 2 * (row * first.ports + column); at < first.s.length; at += stride) {
    sum += measure([first.s[at], first.s[at + 1]], [second.s[at], second.s[at + 1]]) ** 2;
  }
  return Math.sqrt((sum * stride) / first.s.length);
}

const size = (reading: ProbeReading, entry: Entry): number =>
  rms(reading, reading, entry, (value) => Math.hypot(...value));

const distance = (first: ProbeReading, second: ProbeReading, entry: Entry): number =>
  rms(first, second, entry, (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]));

const transmissions = ({ ports }: ProbeReading, cable: number): Entry[] =>
  Array.from({ length: ports }, (_, other): Entry => [other, cable]).filter(([other]) => other !== cable);

export const isSameSweep = (first: ProbeReading, second: ProbeReading): boolean =>
  first.ports === second.ports && first.s.length === second.s.length;

/** What the analyzer reads with every cable loose, and how much two readings of one state differ. */
export class CableCheck {
  constructor(
    readonly loose: ProbeReading,
    private readonly looseAgain: ProbeReading,
  ) {}

  /** False if the cables were still on the array when the loose state was read. */
  get isPlausible(): boolean {
    return Array.from({ length: this.loose.ports }).every((_, cable) => this.isIsolated(this.loose, cable));
  }

  /** Coupling alone cannot tell: a distant or cross-polarized element may couple less than loose ends do. */
  isLoose(reading: ProbeReading, cable: number): boolean {
    const entry: Entry = [cable, cable];
    const [reflection, noise] = [size(this.loose, entry), this.noise(entry)];
    const magnitudeChange = rms(reading, this.loose, entry, (a, b) => Math.hypot(...a) - Math.hypot(...b));
    return (
      this.isIsolated(reading, cable) &&
      magnitudeChange <= LOOSE_MAGNITUDE_TOLERANCE * reflection + noise &&
      distance(reading, this.loose, entry) <= LOOSE_VECTOR_TOLERANCE * reflection + noise
    );
  }

  /** Like elements of a symmetric array reflect alike, so the coupling to every other cable must repeat too. */
  isUntouched(before: ProbeReading, after: ProbeReading, cable: number): boolean {
    return [[cable, cable] as const, ...transmissions(after, cable)].every(
      (entry) =>
        distance(before, after, entry) <= UNTOUCHED_TOLERANCE * size(before, entry) + this.noise(entry),
    );
  }

  private isIsolated(reading: ProbeReading, cable: number): boolean {
    return transmissions(reading, cable).every(
      (entry) => size(reading, entry) <= LOOSE_TRANSMISSION + this.noise(entry),
    );
  }

  private noise(entry: Entry): number {
    return NOISE_MARGIN * distance(this.loose, this.looseAgain, entry);
  }
}
