// Keysight's microwave switch driver, the L4445A or 34945A. How its channels are driven decides what they allow.
import type { ScpiClient } from '@arraylab/scpi';
import { queryChannels } from './channels';

/** Slot, remote module, then 01 to 08, 11 to 18 and so on to 78. */
const DRIVER_CHANNEL = /^[1-8][1-8][0-7][1-8]$/;
const STANDS_ALONE = /\bL44(45|9[01])A\b/i;

/** Channels that give one pulse when closed, and so cannot be opened. */
export interface PulsedChannels {
  readonly closeOnly: ReadonlySet<number>;
  /** Those of them that are not verified. Asking for their state is an error. */
  readonly stateless: ReadonlySet<number>;
}

/** Of two paired channels, such as 21 and 31, only the lower is ever named. */
const canLeadPair = (channel: number): boolean => Math.floor(channel / 10) % 2 === 0;
const slotOf = (channel: number): number => Math.floor(channel / 1000);

async function onDrivers(
  link: ScpiClient,
  banks: readonly (readonly number[])[],
  signal?: AbortSignal,
): Promise<number[]> {
  const channels = banks
    .filter((bank) => bank.every((channel) => DRIVER_CHANNEL.test(String(channel))))
    .flat();
  if (STANDS_ALONE.test(link.identity)) return channels;
  if (!/\b34980A\b/i.test(link.identity)) return [];
  const slots: number[] = [];
  for (const slot of new Set(channels.map(slotOf))) {
    if (/\b34945A\b/i.test(await link.query(`SYST:CTYP? ${slot}`, { signal }))) slots.push(slot);
  }
  return channels.filter((channel) => slots.includes(slotOf(channel)));
}

/** Asks which of these relays' channels are pulsed and unpaired. No other kind of instrument is asked. */
export async function findPulsedChannels(
  link: ScpiClient,
  banks: readonly (readonly number[])[],
  signal?: AbortSignal,
): Promise<PulsedChannels> {
  const channels = await onDrivers(link, banks, signal);
  const pulsed = await queryChannels(link, 'ROUT:CHAN:DRIV:PULS?', channels, signal);
  const paired = await queryChannels(link, 'ROUT:CHAN:DRIV:PAIR?', pulsed.filter(canLeadPair), signal);
  const closeOnly = pulsed.filter((channel) => !paired.includes(channel));
  const verified = await queryChannels(link, 'ROUT:CHAN:VER?', closeOnly, signal);
  return {
    closeOnly: new Set(closeOnly),
    stateless: new Set(closeOnly.filter((channel) => !verified.includes(channel))),
  };
}
