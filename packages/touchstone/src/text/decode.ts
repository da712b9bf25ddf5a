const strictUtf8 = new TextDecoder('utf-8', { fatal: true });

/** UTF-16 shows in its byte order mark or, without one, in the zero byte of a first ASCII character. */
export function utf16Encoding([first, second]: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  return undefined;
}

/** UTF-8 where the bytes are valid as that, and otherwise Windows-1252. */
export function decodeEightBit(bytes: Uint8Array): string {
  try {
    return strictUtf8.decode(bytes);
  } catch {
    // Without `stream`, some Node releases take a short cut that decodes Latin-1 instead.
    return new TextDecoder('windows-1252').decode(bytes, { stream: true });
  }
}

/** Decodes a file that was saved as UTF-8, UTF-16 or Windows-1252, with or without a byte order mark. */
export function decodeText(bytes: Uint8Array): string {
  const utf16 = utf16Encoding(bytes);
  if (utf16) return new TextDecoder(utf16).decode(bytes);
  const hasMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  return decodeEightBit(hasMark ? bytes.subarray(3) : bytes);
}
