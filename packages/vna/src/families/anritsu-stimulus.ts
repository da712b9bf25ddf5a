// An Anritsu's frequencies. Its narrowest span is 2 Hz, so a single frequency needs CW mode.
import { InstrumentError, type CallOptions, type ScpiClient } from '@arraylab/scpi';
import type { Sweep } from '../driver';
import { inSafeOrder } from '../scpi-driver';

const isCw = ({ startHz, stopHz }: Sweep): boolean => startHz === stopHz;

/** `sense` is the root of the commands, such as `SENS1`. */
export async function setStimulus(
  client: ScpiClient,
  sense: string,
  sweep: Sweep,
  call: CallOptions,
): Promise<void> {
  const { startHz, stopHz, points } = sweep;
  const linear = `${sense}:SWE:TYP LIN`;
  if (isCw(sweep)) {
    const commands = [`${sense}:FREQ:CW ${startHz}`, `${sense}:SWE:CW:POIN ${points}`, `${sense}:SWE:CW 1`];
    return client.write([linear, ...commands], call);
  }
  const oldStopHz = await client.queryNumber([linear, `${sense}:SWE:CW 0`, `${sense}:FREQ:STOP?`], call);
  const edges = inSafeOrder(
    `${sense}:FREQ:STAR ${startHz}`,
    `${sense}:FREQ:STOP ${stopHz}`,
    startHz,
    oldStopHz,
  );
  await client.write([...edges, `${sense}:SWE:POIN ${points}`], call);
}

/** The one frequency of CW mode at each of its points; undefined outside that mode. No source says what FREQ:DATA? gives in it. */
export async function readCwAxis(
  client: ScpiClient,
  sense: string,
  sweep: Sweep,
  call: CallOptions,
): Promise<Float64Array | undefined> {
  if ((await client.queryBoolean(`${sense}:SWE:CW?`, call)) !== isCw(sweep)) {
    const problem = `The ${client.label} has its CW mode ${isCw(sweep) ? 'off' : 'on'}, which is not how it was set.`;
    throw new InstrumentError('SETTINGS_CHANGED', `${problem} Check it, and set it up again.`);
  }
  if (!isCw(sweep)) return undefined;
  const frequencyHz = await client.queryNumber(`${sense}:FREQ:CW?`, call);
  const points = await client.queryNumber(`${sense}:SWE:CW:POIN?`, call);
  return Float64Array.from({ length: points }, () => frequencyHz);
}
