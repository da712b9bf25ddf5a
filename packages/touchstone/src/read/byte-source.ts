import { joinBytes } from './line-feed';

/** Text, bytes, a `Blob` or `File`, or a stream of text or bytes. Bytes may be gzipped. */
export type TouchstoneSource =
  | string
  | Uint8Array
  | ArrayBuffer
  | Blob
  | ReadableStream<Uint8Array>
  | Iterable<Uint8Array | string>
  | AsyncIterable<Uint8Array | string>;

export type Gunzip = (chunks: AsyncIterable<Uint8Array>) => AsyncIterable<Uint8Array>;

/** Small enough that the points of one slice never add up to much. */
const SLICE_BYTES = 2 ** 20;

export function* slices(chunk: Uint8Array | string): Generator<Uint8Array> {
  const bytes = typeof chunk === 'string' ? new TextEncoder().encode(chunk) : chunk;
  for (let at = 0; at < bytes.length; at += SLICE_BYTES) yield bytes.subarray(at, at + SLICE_BYTES);
}

const isGzipped = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

/** Not every browser can iterate over a stream. */
async function* streamChunks(stream: ReadableStream<Uint8Array>): AsyncGenerator<Uint8Array> {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    await reader.cancel().catch(() => {});
  }
}

async function* rawChunks(source: TouchstoneSource): AsyncGenerator<Uint8Array, void> {
  if (typeof source === 'string' || ArrayBuffer.isView(source)) yield* slices(source);
  else if ('byteLength' in source) yield* slices(new Uint8Array(source));
  else if ('stream' in source) yield* rawChunks(source.stream());
  else for await (const chunk of 'getReader' in source ? streamChunks(source) : source) yield* slices(chunk);
}

export function gunzipWithWebStreams(chunks: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  const iterator = chunks[Symbol.asyncIterator]();
  const compressed = new ReadableStream<BufferSource>({
    async pull(controller): Promise<void> {
      const next = await iterator.next();
      if (next.done) controller.close();
      else controller.enqueue(next.value.slice());
    },
  });
  return streamChunks(compressed.pipeThrough(new DecompressionStream('gzip')));
}

/** The source's bytes, unzipped if they start as gzip does. `onDamage` gets a failure to unzip. */
export async function* sourceChunks(
  source: TouchstoneSource,
  gunzip: Gunzip,
  onDamage: () => never,
): AsyncGenerator<Uint8Array, void> {
  const raw = rawChunks(source);
  let hasSourceFailed = false;
  try {
    let opening: Uint8Array = new Uint8Array(0);
    while (opening.length < 2) {
      const next = await raw.next();
      if (next.done) break;
      opening = joinBytes([opening, next.value]);
    }
    const all = (async function* (): AsyncGenerator<Uint8Array, void> {
      yield opening;
      try {
        yield* raw;
      } catch (error) {
        hasSourceFailed = true;
        throw error;
      }
    })();
    if (!isGzipped(opening)) return yield* all;
    try {
      yield* gunzip(all);
    } catch (error) {
      if (hasSourceFailed) throw error;
      onDamage();
    }
  } finally {
    await raw.return();
  }
}
