// Reads traces and the error queue in one compound message, in place of a round trip for each. Keysight's PNA help
// ("Getting Data from the Analyzer") has a semicolon part the answers, but shows no blocks, so it is tried first.
import { InstrumentError, type BinaryFormat, type CallOptions, type ScpiClient } from '@arraylab/scpi';
import { areEqual } from './same-trace';

export const DOUBLES: BinaryFormat = { bits: 64, byteOrder: 'little' };

/** These keep a message under 1 kB and its answer near 1 MB. Beside longer traces a round trip does not count. */
const MOST_TRACES_PER_MESSAGE = 16;
const MOST_POINTS = 4001;
/** Added to twice the time of reading trace by trace, this is what an analyzer that stays silent costs, once. */
const TRIAL_WAIT_MS = 1000;

/** The commands that select and read each trace. */
type Reads = readonly (readonly string[])[];

/** Joins the reads only after that has given, to the bit, what reading the same sweep trace by trace gave. */
export class JoinedReads {
  /** The commands of each message. */
  private batches: Reads = [];
  private state: 'untried' | 'proven' | 'refused' = 'untried';

  constructor(private readonly client: ScpiClient) {}

  /** New traces need a new trial. An analyzer that has failed one is not tried again on this connection. */
  plan(reads: Reads): void {
    this.batches = Array.from({ length: Math.ceil(reads.length / MOST_TRACES_PER_MESSAGE) }, (_, index) =>
      reads.slice(index * MOST_TRACES_PER_MESSAGE, (index + 1) * MOST_TRACES_PER_MESSAGE).flat(),
    );
    if (this.state === 'proven') this.state = 'untried';
  }

  /** The traces, with the error queue found empty. Undefined if they have to be read one by one. */
  async read(points: number, call: CallOptions): Promise<Float64Array[] | undefined> {
    if (this.state !== 'proven' || points > MOST_POINTS) return undefined;
    try {
      return await this.ask(points, call);
    } catch (error) {
      this.state = 'untried';
      throw error;
    }
  }

  /** `traces` were just read one by one, in `tookMs`, and the error queue was empty after them. */
  async tryAgainst(traces: readonly Float64Array[], tookMs: number, call: CallOptions): Promise<void> {
    const { client } = this;
    const points = traces[0].length / 2;
    // Traces that are all alike could not show a selection that is ignored.
    if (this.state !== 'untried' || points > MOST_POINTS || traces.every((one) => areEqual(one, traces[0])))
      return;
    const timeoutMs = Math.min(call.timeoutMs ?? client.timeoutMs, TRIAL_WAIT_MS + 2 * tookMs);
    let joined: Float64Array[] | undefined;
    try {
      joined = await this.ask(points, { signal: call.signal, timeoutMs });
    } catch (error) {
      if (!(error instanceof InstrumentError) || error.code === 'CANCELLED') throw error;
    }
    const isSame = joined?.length === traces.length && joined.every((one, at) => areEqual(one, traces[at]));
    this.state = isSame ? 'proven' : 'refused';
    // The rest of its answer may still be on the way, and its complaint in the error queue.
    if (!isSame) await client.reconnect(call.signal);
  }

  private async ask(points: number, { signal, timeoutMs }: CallOptions): Promise<Float64Array[] | undefined> {
    const { client } = this;
    if (!client.queryCheckedBlocks) return undefined;
    const call = { signal, timeoutMs, binary: DOUBLES, blockBytes: 16 * points };
    const traces: Float64Array[] = [];
    for (const commands of this.batches)
      traces.push(...(await client.queryCheckedBlocks(commands, 'measuring', call)));
    return traces;
  }
}
