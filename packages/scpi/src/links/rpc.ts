// The client's side of ONC RPC version 2 over TCP (RFC 5531), with the little of XDR (RFC 4506) that VXI-11 needs.
import { openConnection, type Connection } from './tcp';

const [CALL, REPLY] = [0, 1];
const RPC_VERSION = 2;
/** An empty credential and an empty verifier, each as flavor and length. */
const NO_AUTHENTICATION = [0, 0, 0, 0];
const LAST_FRAGMENT = 0x8000_0000;
/** Far more than we ever ask for, and less than any text looks like when it is read as a length. */
const MAX_RECORD_BYTES = 64 << 20;
const NOT_RPC = 'it does not speak VXI-11 there';
const PROCEDURE_UNAVAILABLE = 3;

/** A number is sent as 32 bits, and bytes as their count, themselves and padding. */
export type Field = number | Buffer;

export interface Program {
  readonly number: number;
  readonly version: number;
}

/** The server has the program, but not the procedure that was called. */
export class NoSuchProcedure extends Error {}

const padded = (byteCount: number): number => (byteCount + 3) & ~3;

function encodeRecord(fields: readonly Field[]): Buffer {
  const sizeOf = (field: Field): number => 4 + (typeof field === 'number' ? 0 : padded(field.length));
  const record = Buffer.alloc(fields.reduce<number>((sum, field) => sum + sizeOf(field), 4));
  let at = record.writeUInt32BE(LAST_FRAGMENT + record.length - 4);
  for (const field of fields) {
    record.writeUInt32BE(typeof field === 'number' ? field : field.length, at);
    if (typeof field !== 'number') field.copy(record, at + 4);
    at += sizeOf(field);
  }
  return record;
}

/** The fields of a reply, taken in order. It throws if the reply has too few. */
export class Results {
  private at = 0;

  constructor(private readonly record: Buffer) {}

  number(): number {
    return this.take(4).readUInt32BE();
  }

  bytes(): Buffer {
    return this.take(this.number());
  }

  private take(byteCount: number): Buffer {
    const field = this.record.subarray(this.at, this.at + byteCount);
    if (field.length < byteCount) throw new Error('one of its VXI-11 replies was cut short');
    this.at += padded(byteCount);
    return field;
  }
}

/** Joins the fragments of each record, wherever the stream's chunks happen to end. */
class RecordReader {
  private readonly mark = Buffer.alloc(4);
  private markLength = 0;
  private fragments: Buffer[] = [];
  private recordBytes = 0;
  private missingBytes = 0;

  constructor(private readonly emit: (record: Buffer) => void) {}

  push(chunk: Buffer): void {
    for (let at = 0; at < chunk.length;) {
      if (this.markLength < 4) {
        const copied = chunk.copy(this.mark, this.markLength, at);
        at += copied;
        this.markLength += copied;
        if (this.markLength < 4) return;
        this.missingBytes = this.mark.readUInt32BE() % LAST_FRAGMENT;
        this.recordBytes += this.missingBytes;
        if (this.recordBytes > MAX_RECORD_BYTES) throw new Error(NOT_RPC);
        this.fragments.push(Buffer.allocUnsafe(this.missingBytes));
      }
      const fragment = this.fragments[this.fragments.length - 1];
      const copied = chunk.copy(fragment, fragment.length - this.missingBytes, at);
      at += copied;
      this.missingBytes -= copied;
      if (this.missingBytes > 0) return;
      this.markLength = 0;
      if (this.mark.readUInt32BE() < LAST_FRAGMENT) continue;
      const record = this.fragments.length === 1 ? fragment : Buffer.concat(this.fragments);
      [this.fragments, this.recordBytes] = [[], 0];
      this.emit(record);
    }
  }
}

/** One connection to one program, for one call at a time. It sets no deadlines. */
export class RpcClient {
  private readonly connection: Connection;
  private lastId = 0;
  private pending: { resolve(results: Results): void; reject(reason: Error): void } | undefined;
  private failure: Error | undefined;

  /** `onLost` hears of the connection's end even while no call is waiting. */
  constructor(
    host: string,
    port: number,
    private readonly program: Program,
    private readonly onLost?: (reason: Error) => void,
  ) {
    const reader = new RecordReader((record) => this.onRecord(new Results(record)));
    this.connection = openConnection(host, port, {
      data: (chunk) => {
        try {
          if (!this.failure) reader.push(chunk);
        } catch (error) {
          this.fail(error as Error);
        }
      },
      lost: (reason) => this.fail(reason),
    });
  }

  get isWaiting(): boolean {
    return this.pending !== undefined;
  }

  call(procedure: number, ...fields: Field[]): Promise<Results> {
    return new Promise((resolve, reject) => {
      if (this.failure) return reject(this.failure);
      const { number, version } = this.program;
      this.lastId = (this.lastId + 1) >>> 0;
      const header = [this.lastId, CALL, RPC_VERSION, number, version, procedure, ...NO_AUTHENTICATION];
      this.connection.socket.write(encodeRecord([...header, ...fields]));
      this.pending = { resolve, reject };
    });
  }

  close(): Promise<void> {
    this.fail(new Error('the link was closed'));
    return this.connection.close();
  }

  private onRecord(results: Results): void {
    const [id, type, isDenied] = [results.number(), results.number(), results.number()];
    if (type !== REPLY) throw new Error(NOT_RPC);
    const { pending } = this;
    if (!pending || id !== this.lastId) return;
    if (isDenied) throw new Error('it denied the VXI-11 call');
    // The verifier's flavor and body.
    results.number();
    results.bytes();
    const status = results.number();
    if (status !== 0 && status !== PROCEDURE_UNAVAILABLE)
      throw new Error(`${NOT_RPC} (RPC status ${status})`);
    this.pending = undefined;
    if (status === 0) pending.resolve(results);
    else pending.reject(new NoSuchProcedure('it lacks a part of VXI-11 that is needed'));
  }

  private fail(reason: Error): void {
    if (this.failure) return;
    this.failure = reason;
    this.pending?.reject(reason);
    this.pending = undefined;
    this.onLost?.(reason);
  }
}
