// The server's side of ONC RPC version 2 (RFC 5531), with XDR (RFC 4506).
import type { Socket } from 'node:net';
import { INPUT_BUFFER_BYTES } from './socket';

const STATUS = { success: 0, noProgram: 1, wrongVersion: 2, noProcedure: 3, garbage: 4 } as const;
const LAST_FRAGMENT = 2 ** 31;

/** A number is one word. Bytes are their count, then themselves, filled up to whole words. */
export type Value = number | Buffer;

/** The arguments of a call, in order. Reading past their end throws a `RangeError`. */
export class Arguments {
  private offset = 0;

  constructor(private readonly message: Buffer) {}

  word(): number {
    this.offset += 4;
    return this.message.readUInt32BE(this.offset - 4);
  }

  words(count: number): number[] {
    return Array.from({ length: count }, () => this.word());
  }

  opaque(): Buffer {
    const length = this.word();
    const start = this.offset;
    if (start + length > this.message.length) throw new RangeError('The call is cut short.');
    this.offset += 4 * Math.ceil(length / 4);
    return this.message.subarray(start, start + length);
  }
}

export type Procedures = Readonly<Record<number, (call: Arguments) => Value[] | Promise<Value[]>>>;
/** Procedures by program number, then by version. */
export type Programs = Readonly<Record<number, Readonly<Record<number, Procedures>>>>;

function word(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

const encode = (values: readonly Value[]): Buffer =>
  Buffer.concat(
    values.flatMap((value) =>
      typeof value === 'number'
        ? [word(value)]
        : [word(value.length), value, Buffer.alloc(-value.length & 3)],
    ),
  );

async function dispatch(programs: Programs, call: Arguments): Promise<Value[]> {
  const [program, version, procedure] = call.words(3);
  // The credential and the verifier are not checked.
  for (let count = 0; count < 2; count++) {
    call.word();
    call.opaque();
  }
  if (!(program in programs)) return [STATUS.noProgram];
  const versions = Object.keys(programs[program]).map(Number);
  if (!versions.includes(version)) return [STATUS.wrongVersion, Math.min(...versions), Math.max(...versions)];
  // Procedure 0 of every program does nothing, and shows that the server is alive.
  const run = procedure === 0 ? () => [] : programs[program][version][procedure];
  return run ? [STATUS.success, ...(await run(call))] : [STATUS.noProcedure];
}

/** The reply to a call, or nothing if the message is no call. */
export async function answerCall(programs: Programs, message: Buffer): Promise<Buffer | undefined> {
  if (message.length < 12) return undefined;
  const call = new Arguments(message);
  const [id, type, rpcVersion] = call.words(3);
  if (type !== 0 || rpcVersion !== 2) return undefined;
  const outcome = await dispatch(programs, call).catch(() => [STATUS.garbage]);
  // A reply, accepted, with an empty verifier.
  return encode([id, 1, 0, 0, 0, ...outcome]);
}

function toFragments(record: Buffer, fragmentBytes: number): Buffer {
  const parts: Buffer[] = [];
  for (let at = 0; at < record.length; at += fragmentBytes) {
    const fragment = record.subarray(at, at + fragmentBytes);
    parts.push(word(fragment.length + (at + fragmentBytes >= record.length ? LAST_FRAGMENT : 0)), fragment);
  }
  return Buffer.concat(parts);
}

/** Answers a connection's calls, one after another. `fragmentBytes` chooses how each reply is cut up. */
export function answerCalls(
  socket: Socket,
  programs: Programs,
  fragmentBytes = (reply: Buffer): number => reply.length,
): void {
  let unread = Buffer.alloc(0);
  let record = Buffer.alloc(0);
  let answered = Promise.resolve();
  const answer = async (message: Buffer): Promise<void> => {
    const reply = socket.writable ? await answerCall(programs, message) : undefined;
    if (!reply) socket.destroy();
    else if (socket.writable) socket.write(toFragments(reply, fragmentBytes(reply)));
  };
  socket.on('data', (chunk) => {
    unread = Buffer.concat([unread, chunk]);
    while (unread.length >= 4) {
      const mark = unread.readUInt32BE();
      const end = 4 + (mark % LAST_FRAGMENT);
      if (record.length + end > INPUT_BUFFER_BYTES) return void socket.destroy();
      if (unread.length < end) return;
      const message = Buffer.concat([record, unread.subarray(4, end)]);
      unread = unread.subarray(end);
      record = mark < LAST_FRAGMENT ? message : Buffer.alloc(0);
      if (mark >= LAST_FRAGMENT) answered = answered.then(() => answer(message));
    }
  });
}
