// SCPI channel lists, such as (@1101:1108,1111).
import type { ScpiClient } from '@arraylab/scpi';
import { unexpectedReply } from './text-link';

/** Runs of three or more become ranges, which keeps a whole bank within an instrument's input buffer. */
export function formatList(channels: readonly number[]): string {
  const items: string[] = [];
  for (let first = 0; first < channels.length;) {
    let last = first;
    while (channels[last + 1] === channels[last] + 1) last++;
    if (last - first < 2) last = first;
    items.push(last > first ? `${channels[first]}:${channels[last]}` : `${channels[first]}`);
    first = last + 1;
  }
  return `(@${items.join(',')})`;
}

/** The channels for which a query answers 1. */
export async function queryChannels(
  link: ScpiClient,
  header: string,
  channels: readonly number[],
  signal?: AbortSignal,
): Promise<number[]> {
  if (channels.length === 0) return [];
  const query = `${header} ${formatList(channels)}`;
  const reply = await link.query(query, { signal });
  const states = reply.split(',');
  if (states.length !== channels.length || !states.every((state) => /^\s*\+?[01]\s*$/.test(state))) {
    throw unexpectedReply('BAD_REPLY', link, query, reply, 'Check that it has these channels.');
  }
  return channels.filter((_, index) => Number(states[index]) === 1);
}
