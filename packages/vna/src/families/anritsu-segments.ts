// An Anritsu's frequency-based segments. Each has its own IF bandwidth, powers and averages, with no switch to share the channel's.
import { InstrumentError, parseNumber, type CallOptions, type ScpiClient } from '@arraylab/scpi';
import type { Sweep } from '../driver';
import { countTo } from '../parameters';
import { inSafeOrder } from '../scpi-driver';

/** The levels that every segment must have, by the end of their headers. */
async function channelLevels(
  client: ScpiClient,
  channel: number,
  { averages, testPorts }: Sweep,
  call: CallOptions,
): Promise<[string, string][]> {
  const levels: [string, string][] = [
    ['BWID', await client.query(`SENS${channel}:BWID?`, call)],
    ['AVER:COUN', String(averages)],
  ];
  for (const port of testPorts) {
    levels.push([`POW:PORT${port}`, await client.query(`SOUR${channel}:POW:PORT${port}?`, call)]);
  }
  return levels;
}

/** Replaces the table. No source confirms CLE and ADD, or says how many segments CLE leaves, so they are counted. */
export async function setSegments(
  client: ScpiClient,
  channel: number,
  sweep: Sweep,
  call: CallOptions,
): Promise<void> {
  const { segments = [] } = sweep;
  const table = `SENS${channel}:FSEGM`;
  const levels = await channelLevels(client, channel, sweep, call);
  await client.write(`${table}:CLE`, call);
  await client.checkErrors('clearing its segment table', call);
  const left = await client.queryNumber(`${table}:COUN?`, call);
  for (const [index, { startHz, stopHz, points }] of segments.entries()) {
    const row = `${table}${index + 1}`;
    if (index >= left) await client.write(`${table}:ADD`, call);
    const oldStopHz = await client.queryNumber(`${row}:FREQ:FSTO?`, call);
    const edges = inSafeOrder(
      `${row}:FREQ:FSTA ${startHz}`,
      `${row}:FREQ:FSTO ${stopHz}`,
      startHz,
      oldStopHz,
    );
    const settings = levels.map(([header, value]) => `${row}:${header} ${value}`);
    await client.write([...edges, `${row}:SWE:POIN ${points}`, ...settings], call);
  }
  await client.write([`SENS${channel}:SWE:CW 0`, `SENS${channel}:SWE:TYP FSEGM`], call);
}

/** Throws unless every segment has the levels that are recorded for the sweep. */
export async function checkSegmentLevels(
  client: ScpiClient,
  channel: number,
  sweep: Sweep,
  call: CallOptions,
): Promise<void> {
  const levels = await channelLevels(client, channel, sweep, call);
  for (const number of countTo(sweep.segments?.length ?? 0)) {
    for (const [header, value] of levels) {
      const reply = await client.query(`SENS${channel}:FSEGM${number}:${header}?`, call);
      if (reply === value || parseNumber(reply) === parseNumber(value)) continue;
      const problem = `Segment ${number} of the ${client.label} has a power, IF bandwidth or average count of its own.`;
      throw new InstrumentError(
        'SETTINGS_CHANGED',
        `${problem} Someone may have edited it; set it up again.`,
      );
    }
  }
}
