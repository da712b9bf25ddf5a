import { ArraylabError } from '@arraylab/core';
import type { LinkOptions, OwnVna, VnaAccess } from '@arraylab/engine';
import { ownVnaAccess } from '@arraylab/engine/internal';
import { connectVna, maxSegmentsOf } from '@arraylab/vna';
import type { Vna } from '@arraylab/vna';
import type { VnaConfig } from '../config/instrument-types';
import { serialOptions } from './serial';
import { toMilliseconds } from './snmp';

async function prepare<Opened extends Vna<string>>(
  vna: Opened,
  { ports, testPorts, channel, recall }: VnaConfig,
  where: string,
  signal?: AbortSignal,
): Promise<Opened> {
  try {
    if (vna.portCount < (testPorts?.at(-1) ?? ports)) {
      const problem = `vna.ports is ${testPorts ? `[${testPorts.join(', ')}]` : ports}, but the analyzer${where} has ${vna.portCount} ports.`;
      throw new ArraylabError('BAD_CONFIG', `${problem} Correct vna.ports or vna.address.`);
    }
    if (channel !== undefined && channel !== (vna.channel ?? 1)) {
      const problem = `vna.channel is ${channel}, but the analyzer that was passed in is on channel ${vna.channel ?? 1}.`;
      throw new ArraylabError(
        'BAD_CONFIG',
        `${problem} Connect it with that channel, or remove vna.channel.`,
      );
    }
    if (recall !== undefined) await vna.recallCalibration(recall, signal);
    return vna;
  } catch (error) {
    await vna.close();
    throw error;
  }
}

/** Connects, makes sure that the analyzer has the ports, and recalls its calibration if one is named. */
export async function openVna(config: VnaConfig, { signal, transcript }: LinkOptions = {}): Promise<Vna> {
  const { address, family, channel, timeout, serial, commands } = config;
  const vna = await connectVna(address, {
    family,
    channel,
    timeoutMs: toMilliseconds(timeout),
    commands,
    serial: serialOptions(serial),
    signal,
    transcript,
  });
  return prepare(vna, config, ` at ${address}`, signal);
}

/** The way to the config's analyzer, or to the caller's `own`, for which the config still gives the ports and the recall. */
export function vnaAccess(config: VnaConfig, own?: OwnVna): VnaAccess {
  if (own === undefined)
    return {
      address: config.address,
      maxSegments: maxSegmentsOf(config.family),
      open: (link) => openVna(config, link),
    };
  const access = ownVnaAccess(own);
  return { ...access, open: async (link) => prepare(await access.open(link), config, '', link.signal) };
}
