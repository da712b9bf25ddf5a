// Written with btoa and atob, which Node and browsers share.

const CHUNK_BYTES = 3 * 2048;

export function toBase64(bytes: Uint8Array): string {
  const parts: string[] = [];
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
    const chunk = bytes.subarray(start, start + CHUNK_BYTES);
    parts.push(btoa(Reflect.apply(String.fromCharCode, undefined, chunk) as string));
  }
  return parts.join('');
}

export function fromBase64(text: string): Uint8Array {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
  return bytes;
}

/** Decodes only the bytes from `start` up to `end`. Every four characters hold three. */
export function sliceOfBase64(text: string, start: number, end: number): Uint8Array {
  const bytes = fromBase64(text.slice(4 * Math.floor(start / 3), 4 * Math.ceil(end / 3)));
  return bytes.subarray(start % 3, (start % 3) + end - start);
}
