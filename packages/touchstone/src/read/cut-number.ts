// Version 1 has no end mark. A file that stops inside its last number still has the right count of numbers, so the
// only evidence is that it has no final line end and that the number is not written like those before it.
import { decodeEightBit } from '../text/decode';
import { splitLines } from '../text/lines';
import { quote } from './diagnostics';
import type { Diagnostics } from './diagnostics';

const FEWEST_PEERS = 3;
/** Formats that drop trailing zeros also shorten a number by chance: by this many digits, once in 10,000. */
const SUSPECT_SHORTFALL = 4;

const exponentDigits = (word: string): number => /e[+-]?(\d*)$/i.exec(word)?.[1].length ?? 0;
const decimals = (word: string): number => /[.,](\d*)/.exec(word)?.[1].length ?? 0;
const significantDigits = (word: string): number => word.replace(/e.*|\D/gi, '').replace(/^0+/, '').length;

/** The second numbers of the pairs in the last lines, which are all angles or all imaginary parts. */
function lastPeers(lines: readonly string[]): string[] {
  return lines.flatMap((line) => {
    const words = line.split('!')[0].trim().split(/\s+/);
    if (!/^[\d+.-]/.test(words[0])) return [];
    return words.filter((word, at) => at > 0 && (words.length - at) % 2 === 1 && /[1-9]/.test(word));
  });
}

/** `tail` holds the last bytes of the file. */
export function checkLastNumber(tail: Uint8Array, diagnostics: Diagnostics, line: number): void {
  const lines = splitLines(decodeEightBit(tail));
  const lastLine = lines[lines.length - 1];
  if (lastLine.includes('!') || !/[\d.]$/.test(lastLine)) return;
  const last = lastLine.slice(lastLine.search(/\S+$/));
  const peers = lastPeers(lines.length > 1 ? lines.slice(1) : lines).slice(
    0,
    /[1-9]/.test(last) ? -1 : undefined,
  );
  if (peers.length === 0 || (last === '0' && lines.some((text) => /\s0\s/.test(text)))) return;

  const least = (measure: (word: string) => number): number => Math.min(...peers.map(measure));
  const hasFixedDecimals = peers.every((peer) => decimals(peer) === decimals(peers[0]));
  // Equal decimals can be chance, where trailing zeros are dropped. One that is kept shows that they are padded.
  const isPadded = peers.some((peer) => /[.,]\d*0$/.test(peer));
  const lostDecimals =
    hasFixedDecimals && exponentDigits(last) === 0 ? decimals(peers[0]) - decimals(last) : 0;
  const isCut =
    exponentDigits(last) < least(exponentDigits) ||
    lostDecimals >= (isPadded ? 1 : SUSPECT_SHORTFALL) ||
    (peers.length >= 8 &&
      significantDigits(last) + SUSPECT_SHORTFALL <= least(significantDigits) &&
      !/^-?(?:0|90|180)$/.test(last));
  if (isCut && peers.length >= FEWEST_PEERS) {
    diagnostics.failTruncated(
      `the file stops at ${quote(last)}, which is shorter than the numbers before it (if it is whole, end the line)`,
      line,
    );
  }
  const lengths = peers.map(significantDigits).sort((a, b) => a - b);
  if (isCut || significantDigits(last) < lengths[lengths.length >> 1]) {
    diagnostics.warn(
      `the file has no final line end, so its last number, ${quote(last)}, may be cut short`,
      line,
    );
  }
}
