/** One line of `npm run bench`. Each `*.bench.ts` here exports a `Benchmark` as its default. */
export interface Figure {
  readonly name: string;
  /** Our value and the peer's, with units. */
  readonly ours: string;
  readonly peer?: string;
  readonly ratio?: number;
  readonly target?: string;
  readonly met?: boolean;
}

/** `scratch` is an empty folder, removed afterwards. */
export type Benchmark = (scratch: string) => AsyncIterable<Figure>;
