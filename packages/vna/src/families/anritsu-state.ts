// The Anritsu's settings that change its data, and what it says of its calibration.
import type { CallOptions } from '@arraylab/scpi';
import type { Coverage } from '../coverage';
import type { OptionalQueries } from '../optional-queries';
import { rule, type StateRule } from '../state-rules';

const OPTIONAL = { needsOption: true };

export const anritsuChannelRules = (channel: number, ports: readonly number[]): StateRule[] => [
  // One ShockLine driver knows the internal trigger as INT.
  rule('set', 'trigger source', 'TRIG:SOUR', 'AUTO', { isNeutral: (reply) => /^(AUTO|INT)/i.test(reply) }),
  // It can be set to sweep the active channel alone.
  rule('set', 'active channel', 'DISP:WIND:ACT', channel, { cure: `DISP:WIND${channel}:ACT` }),
  // After FDH2, blocks come with no header.
  {
    ...OPTIONAL,
    action: 'set',
    name: 'block header',
    query: 'FDHX?',
    isNeutral: (reply) => Number(reply) < 2,
    cure: 'FDH1',
  },
  rule('refuse', 'application', `CALC${channel}:APPL:MEAS:TYP`, 'TRAN', OPTIONAL),
  // No source confirms the rest, nor the rules for a trace. A model that rejects one gets a warning.
  rule('refuse', 'multiple-source mode', `SENS${channel}:OFFS`, 'OFF', OPTIONAL),
  rule('keep', 'impedance transformation', `CALC${channel}:IMP:TRAN`, 'OFF'),
  rule('keep', 'embedding or de-embedding', `CALC${channel}:FSIM:NETW`, 'OFF'),
  ...ports.flatMap((port) =>
    ['TIM', 'PHA', 'LOSS'].map((part) =>
      rule('keep', 'reference plane extension', `CALC${channel}:REF:EXT:PORT${port}:${part}`, 0, {
        where: `port ${port}`,
      }),
    ),
  ),
];

export function anritsuTraceRules(channel: number, where: string, traceNumber: number): StateRule[] {
  const calc = `CALC${channel}`;
  const trace = { where, select: [`${calc}:PAR${traceNumber}:SEL`] };
  return [
    rule('reset', 'trace memory or math', `${calc}:MATH:DISP`, 'DATA', trace),
    rule('reset', 'parameter conversion', `${calc}:CONV`, 'OFF', trace),
    rule('reset', 'smoothing', `${calc}:SMO`, 'OFF', trace),
    // FREQG is the frequency domain with a time gate.
    rule('reset', 'time domain or gating', `${calc}:TRAN:TIME:TYP`, 'FREQ', {
      ...trace,
      ...OPTIONAL,
      isNeutral: (reply) => /^FREQ(UENCY)?$/i.test(reply),
    }),
  ];
}

/**
 * For an Anritsu whose correction is on. The query gives the type of calibration last set up, which need not be the one
 * applied, and not its ports. So it can show that a calibration falls short, but never that it is a full one.
 */
export async function anritsuCoverage(
  queries: OptionalQueries,
  channel: number,
  ports: readonly number[],
  call: CallOptions,
): Promise<Coverage> {
  const type = (await queries.ask('calibration type', [`SENS${channel}:CORR:COLL:TYP?`], call)) ?? '';
  const fullPorts = Number(/^FULL(\d)/i.exec(type)?.[1]);
  const isPartial = /^(RESP|1P2P|TFR)/i.test(type) || (/^FULLB/i.test(type) ? 1 : fullPorts) < ports.length;
  return isPartial ? { gap: `its type is "${type}"` } : { isUnconfirmed: true };
}
