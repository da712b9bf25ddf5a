/** The message types of IVI-6.1 that a client needs. */
export const MessageType = {
  initialize: 0,
  initializeResponse: 1,
  fatalError: 2,
  error: 3,
  data: 6,
  dataEnd: 7,
  deviceClearComplete: 8,
  deviceClearAcknowledge: 9,
  asyncMaximumMessageSize: 15,
  asyncMaximumMessageSizeResponse: 16,
  asyncInitialize: 17,
  asyncInitializeResponse: 18,
  asyncDeviceClear: 19,
  asyncDeviceClearAcknowledge: 23,
} as const;

export const HEADER_BYTES = 16;

export interface Header {
  readonly type: number;
  readonly control: number;
  readonly parameter: number;
}

export function encodeFrame({ type, control, parameter }: Header, payload: Buffer = Buffer.alloc(0)): Buffer {
  const frame = Buffer.allocUnsafe(HEADER_BYTES + payload.length);
  frame.write('HS', 'latin1');
  frame[2] = type;
  frame[3] = control;
  frame.writeUInt32BE(parameter, 4);
  frame.writeBigUInt64BE(BigInt(payload.length), 8);
  payload.copy(frame, HEADER_BYTES);
  return frame;
}

/** Gets a payload piece by piece, as it arrives; `last` is true exactly once for each frame. */
export type PieceHandler = (header: Header, piece: Buffer, last: boolean) => void;

/** Splits a byte stream into frames without gathering their payloads. */
export class FrameReader {
  private readonly headerBytes = Buffer.alloc(HEADER_BYTES);
  private headerLength = 0;
  private header: Header | undefined;
  private remainingBytes = 0;

  constructor(private readonly handle: PieceHandler) {}

  /** Returns false if the stream is not HiSLIP. */
  push(chunk: Buffer): boolean {
    let at = 0;
    while (at < chunk.length) {
      if (!this.header) {
        const bytes = this.headerBytes;
        const copied = chunk.copy(bytes, this.headerLength, at);
        at += copied;
        this.headerLength += copied;
        if (this.headerLength >= 2 && bytes.toString('latin1', 0, 2) !== 'HS') return false;
        if (this.headerLength < HEADER_BYTES) break;
        this.headerLength = 0;
        this.header = { type: bytes[2], control: bytes[3], parameter: bytes.readUInt32BE(4) };
        this.remainingBytes = Number(bytes.readBigUInt64BE(8));
      }
      const { header } = this;
      const piece = chunk.subarray(at, at + this.remainingBytes);
      at += piece.length;
      this.remainingBytes -= piece.length;
      if (this.remainingBytes === 0) this.header = undefined;
      this.handle(header, piece, this.remainingBytes === 0);
    }
    return true;
  }
}
