import { InstrumentError, type CallOptions, type ScpiClient } from '@arraylab/scpi';
import { pollForSweepEnd } from './poll';

const OPERATION_COMPLETE_BIT = 1;

/** Sends the commands, and waits for the reply to `*OPC?`. */
export async function runAndBlock(
  client: ScpiClient,
  commands: readonly string[],
  call: CallOptions,
): Promise<void> {
  if (await client.queryBoolean([...commands, '*OPC?'], call)) return;
  const problem = `The ${client.label} answered *OPC? with 0, so its sweep may not have ended.`;
  throw new InstrumentError('BAD_REPLY', `${problem} Check that "family" is right for it.`);
}

async function runAndPoll(client: ScpiClient, commands: readonly string[], call: CallOptions): Promise<void> {
  const takeCompletion = async (): Promise<boolean> =>
    ((await client.queryNumber('*ESR?', call)) & OPERATION_COMPLETE_BIT) !== 0;
  // Reading the register clears a completion left from before.
  await takeCompletion();
  await client.write([...commands, '*OPC'], call);
  await pollForSweepEnd(client, takeCompletion, call);
}

/** Sends each group of commands, and waits for the sweep that it starts. `measureSeconds` is the time of them all. */
export async function runSweeps(
  client: ScpiClient,
  groups: readonly (readonly string[])[],
  measureSeconds: number,
  call: CallOptions,
): Promise<void> {
  // *OPC? is quickest, but blocks the instrument: after a cancelled long sweep it would not hear "RF off" in time.
  const isLong = 1000 * measureSeconds > client.timeoutMs / 2;
  for (const commands of groups) await (isLong ? runAndPoll : runAndBlock)(client, commands, call);
}
