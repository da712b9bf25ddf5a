import { parseIdentity, quote, unquote, type CallOptions, type ScpiClient } from '@arraylab/scpi';
import type { ChannelCommands } from '../channel';
import type { Family } from '../driver';
import { askLimits } from '../limits';
import { ScpiDriver, type TracePlan } from '../scpi-driver';
import { isCorrectedLabel, znbCoverage, znbRules, znbSegments } from './znb-state';

const STATE_FILES = /\.(znx(ml)?|zvx)$/i;

/** The catalog holds a number and a name for each channel. */
const channelCommands = (channel: number): ChannelCommands => ({
  catalog: 'CONF:CHAN:CAT?',
  numbersIn: (fields) => fields.filter((_, index) => index % 2 === 0),
  create: `CONF:CHAN${channel}:STAT ON`,
  hold: (other) => `INIT${other}:CONT OFF`,
});

/** An S-parameter group leaves the user's traces alone, and brings the whole matrix, row by row, in one reply. */
async function planTraces(
  client: ScpiClient,
  channel: number,
  ports: readonly number[],
  call: CallOptions,
): Promise<TracePlan> {
  const group = `CALC${channel}:PAR:DEF:SGR?`;
  const isZva = /^ZV/i.test(parseIdentity(client.identity)?.model ?? '');
  const wanted = ports.join(',');
  const present = unquote(await client.query(group, call)).replace(/\s/g, '');
  const remove = /^NONE$/i.test(present) ? [] : [`CALC${channel}:PAR:DEL:SGR`];
  return {
    define: present === wanted ? [] : [...remove, `CALC${channel}:PAR:DEF:SGR ${wanted}`],
    reads: [[`CALC${channel}:DATA:SGR? SDAT`]],
    readAxis: [`CALC${channel}:DATA:STIM?`],
    watched: { 'S-parameter group': group },
    rules: (queries, sweep, call) => znbRules(queries, { channel, isZva }, sweep, call),
    coverage: (queries, call) => znbCoverage(queries, ports, call, channel),
  };
}

/** Rohde & Schwarz ZNB, ZNA, ZNL and ZVA. */
export const znb: Family = {
  name: 'znb',
  highestChannel: Infinity,
  recognizes: ({ maker, model }) => /^Rohde.{1,3}Schwarz/i.test(maker) && /^(ZN[ABL]|ZVA)/i.test(model),
  async open(client, { portCount, channel = 1, signal }) {
    return new ScpiDriver(client, {
      channel,
      channels: channel > 1 ? channelCommands(channel) : undefined,
      segmented: znbSegments(client, channel),
      portCount: portCount ?? (await client.queryNumber('INST:PORT:COUN?', { signal })),
      highestPort: Infinity,
      limits: await askLimits(client, { minHz: 'SYST:FREQ? MIN', maxHz: 'SYST:FREQ? MAX' }, signal),
      format: ['FORM REAL,64', 'FORM:BORD SWAP'],
      isBinary: true,
      ifBandwidth: `SENS${channel}:BAND`,
      output: 'OUTP1',
      sweepTime: `SENS${channel}:SWE:TIME?`,
      watched: { 'continuous sweep mode': `INIT${channel}:CONT?`, 'sweep count': `SENS${channel}:SWE:COUN?` },
      planTraces: (ports, call) => planTraces(client, channel, ports, call),
      arm: (averages) => [`INIT${channel}:CONT OFF`, `SENS${channel}:SWE:COUN ${averages}`],
      trigger: (averages) => [
        averages > 1 ? [`SENS${channel}:AVER:CLE`, `INIT${channel}:IMM`] : [`INIT${channel}:IMM`],
      ],
      // The 1 of a state is fixed, and is no channel.
      recall: (name) =>
        `MMEM:LOAD:${STATE_FILES.test(name) ? 'STAT 1' : `CORR ${channel}`},${quote(name, "'")}`,
      confirmCorrection: async (call) =>
        isCorrectedLabel(unquote(await client.query(`SENS${channel}:CORR:SST?`, call))),
    });
  },
};
