import type { ActiveSweep, Family } from '../driver';
import { askLimits } from '../limits';
import { countTo, parameterNames } from '../parameters';
import { fillRecall, ScpiDriver, type TracePlan } from '../scpi-driver';
import { unmeasured } from '../traces';
import { channelRules, numberedSegments } from './numbered-state';

/** The E5071C's forms, which are the likeliest. */
const UNCONFIRMED = {
  recall: 'MMEM:LOAD:STAT {name}',
  restartAveraging: 'SENS1:AVER:CLE',
  triggerAllAverages: 'TRIG:AVER ON',
  binaryFormat: false as const,
};
const ONE_SWEEP = ['INIT1:IMM', 'TRIG:SING'];
/** -196 dB, squared. */
const UNSWEPT_POWER = 10 ** (-196 / 10);

/** A port is driven only if some trace needs it, and then its whole column can be read. */
function planTraces(ports: readonly number[]): TracePlan {
  return {
    define: ports.flatMap((port, index) => [
      `DISP:WIND:TRAC${index + 1} 1`,
      `CALC:PAR${index + 1}:DEF S${port}${port}`,
    ]),
    reads: parameterNames(ports).map((parameter) => [`SENS:DATA:CORR? ${parameter}`]),
    readAxis: ['SENS1:FREQ:DATA?'],
    watched: Object.fromEntries(ports.map((_, index) => [`trace ${index + 1}`, `CALC:PAR${index + 1}:DEF?`])),
    // The data are the channel's, not a trace's.
    rules: (_, sweep) => channelRules(1, sweep),
  };
}

/**
 * An unswept point reads tiny, but not zero, at every receiver of its driven port. A simulated network may
 * well have one entry that small, or a column of exact zeros.
 */
function refuseUnswept(
  traces: readonly Float64Array[],
  { testPorts: ports, frequenciesHz }: ActiveSweep,
  label: string,
): void {
  for (const [driven, port] of ports.entries()) {
    const column = traces.filter((_, index) => index % ports.length === driven);
    const isUnswept = (_: number, point: number): boolean =>
      column.every((trace) => {
        const power = trace[2 * point] ** 2 + trace[2 * point + 1] ** 2;
        return power > 0 && power < UNSWEPT_POWER;
      });
    const frequencyHz = frequenciesHz.find(isUnswept);
    if (frequencyHz !== undefined)
      throw unmeasured(label, 'under -196 dB', `all of port ${port}`, frequencyHz);
  }
}

/** Siglent SNA5000A. No source shows how a trace is put on another channel than the first. */
export const siglent: Family = {
  name: 'siglent',
  unconfirmed: UNCONFIRMED,
  recognizes: ({ maker, model }) => /^Siglent/i.test(maker) && /^SNA5/i.test(model),
  async open(client, { portCount, commands, signal }) {
    const { recall, restartAveraging, triggerAllAverages, binaryFormat } = { ...UNCONFIRMED, ...commands };
    return new ScpiDriver(client, {
      portCount: portCount ?? (await client.queryNumber('SERVICE:PORT:COUNT?', { signal })),
      limits: await askLimits(client, { maxPoints: 'SERVICE:SWEEP:POINTS?' }, signal),
      segmented: numberedSegments(1),
      format: binaryFormat ? [binaryFormat] : [],
      isBinary: Boolean(binaryFormat),
      ifBandwidth: 'SENS:BWID',
      output: 'OUTP',
      sweepTime: 'SENS1:SWE:TIME?',
      watched: { 'trigger source': 'TRIG:SOUR?' },
      planTraces: (ports) => Promise.resolve(planTraces(ports)),
      arm: (averages) => [
        'TRIG:SOUR BUS',
        'INIT:CONT 0',
        ...(averages > 1 && triggerAllAverages ? [triggerAllAverages] : []),
      ],
      trigger: (averages) => [
        averages > 1 ? [restartAveraging, ...ONE_SWEEP] : ONE_SWEEP,
        ...countTo(triggerAllAverages ? 0 : averages - 1).map(() => ONE_SWEEP),
      ],
      recall: (name) => fillRecall(recall, name),
      checkTraces: (traces, sweep) => refuseUnswept(traces, sweep, client.label),
    });
  },
};
