// The FieldFox's settings that change its data, and what it says of its calibration.
import type { CallOptions } from '@arraylab/scpi';
import type { Coverage } from '../coverage';
import type { OptionalQueries } from '../optional-queries';
import { fiftyOhmRule, readFlag, rule, type StateRule } from '../state-rules';

export const FIELDFOX_CHANNEL_RULES: readonly StateRule[] = [
  rule('set', 'trigger source', 'TRIG:SOUR', 'INT', { needsOption: true }),
  rule('note', 'High or Low power mode', 'SOUR:POW:ALC', 'MAN'),
  fiftyOhmRule('SENS:CORR:IMP'),
  rule('keep', 'port extensions', 'SENS:CORR:EXT:STAT', 'OFF'),
];

/** The traces are the user's, and no source says for certain which of these come ahead of SDATA. */
export function fieldfoxTraceRules(where: string, traceNumber: number): StateRule[] {
  const trace = { where, select: [`CALC:PAR${traceNumber}:SEL`] };
  const optional = { ...trace, needsOption: true };
  return [
    rule('reset', 'trace math', 'CALC:MATH:FUNC', 'NORM', trace),
    rule('reset', 'electrical delay', 'CALC:CORR:EDEL:TIME', 0, trace),
    rule('reset', 'phase offset', 'CALC:CORR:OFFS:PHAS', 0, trace),
    rule('reset', 'magnitude offset', 'CALC:OFFS:MAGN', 0, trace),
    rule('reset', 'magnitude slope', 'CALC:OFFS:SLOP', 0, trace),
    rule('reset', 'parameter conversion', 'CALC:CONV:FUNC', 'OFF', {
      ...trace,
      isNeutral: (reply) => /^(OFF|0)$/i.test(reply),
    }),
    rule('reset', 'smoothing', 'CALC:SMO', 'OFF', trace),
    rule('reset', 'time-domain gating', 'CALC:FILT:TIME:STAT', 'OFF', optional),
    rule('reset', 'time-domain transform', 'CALC:TRAN:TIME:STAT', 'OFF', optional),
  ];
}

/** For a FieldFox whose correction is on. No source lists the methods' names, so one that is not known is doubted. */
export async function fieldfoxCoverage(
  queries: OptionalQueries,
  ports: readonly number[],
  call: CallOptions,
): Promise<Coverage> {
  const isUsers = readFlag((await queries.ask('user calibration', ['SENS:CORR:USER?'], call)) ?? '');
  if (isUsers === false) {
    return { gap: "it has only the factory's CalReady correction, which ends at its own connectors" };
  }
  const method = (await queries.ask('calibration type', ['SENS:CORR:COLL:METH:TYPE?'], call)) ?? '';
  const isOnePort = /^SOLT?1/i.test(method);
  if (/^(OPEN|SHOR|THRU|RESP|ERES|ENH)/i.test(method) || (isOnePort && ports.length > 1)) {
    return { gap: `its method is "${method}"` };
  }
  return { isUnconfirmed: !isUsers || !/^(SOLT2|SOLR|TRL)/i.test(method) };
}
