// The Anritsu's settings that change its data, and what it says of its calibration.
import type { CallOptions } from '@arraylab/scpi';
import type { Coverage } from '../coverage';
import type { OptionalQueries } from '../optional-queries';
import { rule, type StateRule } from '../state-rules';

const OPTIONAL = { needsOption: true };

export const anritsuChannelRules = (channel: number): StateRule[] => [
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
];

export const anritsuTraceRule = (channel: number, where: string, traceNumber: number): StateRule =>
  rule('reset', 'electrical delay', `CALC${channel}:PAR${traceNumber}:REF:EXT:TIM`, 0, { where });

/** No source gives the commands for these. A guessed query that seemed to find them off would be worse than none. */
export const UNASKED_SETTINGS =
  'An Anritsu is not asked about these settings, which can change its data: trace math, smoothing, conversion, time ' +
  "domain and gating, the ports' reference planes, embedding and de-embedding, impedance transformation and " +
  'multiple-source mode. Check at its front panel that they are off.';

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
