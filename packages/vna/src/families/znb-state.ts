// From the ZNB's own list of its commands.
import type { CallOptions, ScpiClient } from '@arraylab/scpi';
import { coverageByTrace, type Coverage } from '../coverage';
import type { Sweep } from '../driver';
import type { OptionalQueries } from '../optional-queries';
import { parameterNames, respellParameter } from '../parameters';
import type { SegmentCommands } from '../segments';
import { fiftyOhmRule, rule, type StateRule } from '../state-rules';

/** Normalizations, and one-port and one-path calibrations. */
const PARTIAL_TYPES = /^(REFL|RSH|[FR]+TR|[FR]?OPT)/i;

/** A port's power is like `-2,CPAD`, which is added to the channel's, or `5,ONLY`, which replaces it. */
function isChannelPower(reply: string): boolean | undefined {
  const [, level, mode] = /^(.+),\s*(CPAD|ONLY)/i.exec(reply) ?? [];
  return mode ? /CPAD/i.test(mode) && Number(level) === 0 : undefined;
}

/** The command that selects each S-parameter's trace in the group, which the analyzer has named. */
async function traceSelectors(
  queries: OptionalQueries,
  channel: number,
  call: CallOptions,
): Promise<Map<string, string[]>> {
  const fields = (await queries.ask('trace list', [`CALC${channel}:PAR:CAT?`], call))?.split(',') ?? [];
  const selectors = new Map<string, string[]>();
  for (let index = 0; index + 1 < fields.length; index += 2) {
    const [name, parameter] = [fields[index].trim(), respellParameter(fields[index + 1].trim())];
    if (/_SG_/i.test(name) || !selectors.has(parameter))
      selectors.set(parameter, [`CALC${channel}:PAR:SEL '${name}'`]);
  }
  return selectors;
}

export async function znbRules(
  queries: OptionalQueries,
  { channel, isZva }: { channel: number; isZva: boolean },
  { testPorts: ports, averages }: Sweep,
  call: CallOptions,
): Promise<StateRule[]> {
  const selectors = await traceSelectors(queries, channel, call);
  return [
    rule('set', 'trigger source', `TRIG${channel}:SOUR`, 'IMM'),
    // Otherwise a ZVA starts every channel. The later models start only the one that is named.
    ...(isZva ? [rule('set', 'trigger scope', `INIT${channel}:SCOP`, 'SING')] : []),
    // AUTO may average magnitude and phase, which biases a weak coupling upward. A ZVA has no such setting.
    ...(averages > 1 && !isZva ? [rule('set', 'averaging mode', `SENS${channel}:AVER:MODE`, 'RED')] : []),
    rule('note', 'power slope', `SOUR${channel}:POW:SLOP`, 0),
    rule('refuse', 'frequency conversion', `SENS${channel}:FREQ:CONV`, 'FUND', { needsOption: true }),
    ...ports.flatMap((port) => {
      const at = { where: `port ${port}` };
      return [
        rule('set', 'source state', `SOUR${channel}:POW${port}:STAT`, 'ON', at),
        rule('note', 'port power offset', `SOUR${channel}:POW${port}:OFFS`, 0, {
          ...at,
          isNeutral: isChannelPower,
        }),
        fiftyOhmRule(`SENS${channel}:PORT${port}:ZREF`, at.where),
        rule('keep', 'port offsets', `SENS${channel}:CORR:OFFS${port}:STAT`, 'OFF', at),
        rule('keep', 'de-embedding', `CALC${channel}:TRAN:VNET:SEND:DEEM${port}:STAT`, 'OFF', at),
        rule('keep', 'embedding', `CALC${channel}:TRAN:VNET:SEND:EMB${port}:STAT`, 'OFF', at),
      ];
    }),
    ...parameterNames(ports).flatMap((where) => {
      const trace = { where, select: selectors.get(where), needsOption: true };
      return [
        rule('reset', 'time-domain gating', `CALC${channel}:FILT:GATE:TIME:STAT`, 'OFF', trace),
        rule('reset', 'time-domain transform', `CALC${channel}:TRAN:TIME:STAT`, 'OFF', trace),
      ];
    }),
  ];
}

const PER_SEGMENT = { power: 'POW', 'IF bandwidth': 'BWID', 'sweep time': 'SWE:TIME' };

/** A segment is its start, stop, points, power, time, an unused value and its IF bandwidth. */
export function znbSegments(client: ScpiClient, channel: number): SegmentCommands {
  const root = `SENS${channel}:SEGM`;
  return {
    async define(segments, levels, call) {
      const powerDbm = levels.powerDbm ?? (await client.queryNumber(`SOUR${channel}:POW?`, call));
      const bandwidthHz = levels.ifBandwidthHz ?? (await client.queryNumber(`SENS${channel}:BAND?`, call));
      return [
        // An analyzer may refuse to empty the table that it is sweeping.
        `SENS${channel}:SWE:TYPE LIN`,
        `${root}:CLE`,
        ...segments.flatMap(({ startHz, stopHz, points }, index) => [
          `${root}${index + 1}:ADD`,
          `${root}${index + 1}:DEF ${startHz},${stopHz},${points},${powerDbm},AUTO,0,${bandwidthHz}`,
        ]),
        // Giving a segment a level can turn its control on, so these come last.
        ...Object.values(PER_SEGMENT).map((node) => `${root}:${node}:CONT OFF`),
      ];
    },
    rules: Object.entries(PER_SEGMENT).map(([name, node]) =>
      rule('set', `${name} per segment`, `${root}:${node}:CONT`, 'OFF'),
    ),
    sweepTime: `${root}:SWE:TIME:SUM?`,
  };
}

/** Whether a trace's label shows any correction. Its spellings vary, so only "off" is looked for. */
export const isCorrectedLabel = (label: string): boolean => !/^$|off/i.test(label);

/** The label describes the active trace alone. `Cav` marks a mix of corrections, and `Ca?` a doubtful one. */
export async function znbCoverage(
  queries: OptionalQueries,
  ports: readonly number[],
  call: CallOptions,
  channel = 1,
): Promise<Coverage> {
  const selectors = await traceSelectors(queries, channel, call);
  const labels: (string | undefined)[] = [];
  for (const parameter of parameterNames(ports)) {
    labels.push(
      await queries.ask('label', [...(selectors.get(parameter) ?? []), `SENS${channel}:CORR:SST?`], call),
    );
  }
  if (labels.every((label) => label !== undefined && !isCorrectedLabel(label))) return {};
  // A normalization of every trace has the same label as a full calibration.
  const type = (await queries.ask('calibration type', [`SENS${channel}:CORR:DATA:PAR? TYPE`], call)) ?? '';
  const isPartial = PARTIAL_TYPES.test(type) || (ports.length > 1 && /^FOP/i.test(type));
  return coverageByTrace(ports, (parameter, index) => {
    const name = labels[index];
    if (name !== undefined && (!isCorrectedLabel(name) || /\bCa(v|\?)/i.test(name))) {
      return Promise.resolve({ name, isFull: false });
    }
    const isKnown =
      name !== undefined && selectors.has(parameter) && /^([TU]OSM|E?T[A-Z]{2}$|FOP)/i.test(type);
    return Promise.resolve({ name: type, isFull: isPartial ? false : isKnown || undefined });
  });
}
