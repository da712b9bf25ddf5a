// Several blocks and the error queue in one exchange. IEEE 488.2 joins their answers with semicolons.
import { describeReply, type Channel } from './channel';
import { drainErrorQueue, type QueuedError } from './error-queue';
import { InstrumentError } from './errors';
import { decodeBlock, type BinaryFormat } from './numbers';
import type { CallOptions } from './options';
import type { Reply } from './reply-reader';
import { excerpt, isQuery } from './text';

const ERROR_ENTRY = /^[+-]?\d+\s*,\s*["']/;

/** The blocks are whole, and one for each query, unless there are errors. */
export interface CheckedBlocks {
  readonly blocks: Float64Array[];
  readonly errors: QueuedError[];
}

/** `commands` each start at the root of the command tree. */
export async function askCheckedBlocks(
  channel: Channel,
  commands: readonly string[],
  call: CallOptions & { readonly binary: BinaryFormat },
  { label, identity }: { readonly label: string; readonly identity: string },
): Promise<CheckedBlocks> {
  const message = [...commands, 'SYST:ERR?'].join(';:');
  const refuse = (answer: string): never => {
    const problem = `The ${label} answered ${excerpt(message)} with ${answer}.`;
    throw new InstrumentError(
      'BAD_REPLY',
      `${problem} It may have been reset; reconnect and set it up again.`,
    );
  };
  const payloads: Uint8Array[] = [];
  const skip = (reply: Reply): boolean => typeof reply !== 'string' && payloads.push(reply) > 0;
  const last = String(await channel.query([message], { ...call, skip, isCompound: true }));
  if (!ERROR_ENTRY.test(last)) refuse(`${describeReply(last)}, which is neither a block nor an error code`);

  const answered = [last];
  const ask = async (query: string): Promise<string> =>
    answered.pop() ?? String(await channel.query([query], call));
  const errors = await drainErrorQueue(ask, label, identity);
  if (errors.length > 0) return { blocks: [], errors };

  const queryCount = commands.filter(isQuery).length;
  if (payloads.length !== queryCount) refuse(`${payloads.length} blocks, not ${queryCount}`);
  const decode = (payload: Uint8Array): Float64Array =>
    decodeBlock(payload, call.binary) ??
    refuse(`${describeReply(payload)}, not ${call.binary.bits}-bit numbers`);
  return { blocks: payloads.map(decode), errors };
}
