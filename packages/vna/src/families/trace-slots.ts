// For analyzers whose traces have numbers, not names, and so must be shared with the user.
import { InstrumentError, unquote, type CallOptions, type ScpiClient } from '@arraylab/scpi';
import { countTo, parameterNames } from '../parameters';

/** Which trace holds each S-parameter. */
export interface TraceSlots {
  /** Commands that define the missing traces. */
  readonly define: readonly string[];
  /** The trace of each S-parameter, row by row. */
  readonly numbers: readonly number[];
  /** Queries that show a change to the traces, by name. */
  readonly watched: Record<string, string>;
}

/**
 * Uses the user's traces where they fit and adds the rest. Another is redefined only if there is no room. `calc` is the
 * root of the commands, such as `CALC1`.
 */
export async function assignTraces(
  client: ScpiClient,
  calc: string,
  maxTraces: number,
  ports: readonly number[],
  call: CallOptions,
): Promise<TraceSlots> {
  if (ports.length ** 2 > maxTraces) {
    const problem = `The ${client.label} is read through ${maxTraces} traces at most, which hold ${Math.floor(Math.sqrt(maxTraces))} ports, not ${ports.length}.`;
    throw new InstrumentError('BAD_SETTING', `${problem} Use fewer ports.`);
  }
  const slots: string[] = [];
  for (const number of countTo(await client.queryNumber(`${calc}:PAR:COUN?`, call))) {
    slots.push(unquote(await client.query(`${calc}:PAR${number}:DEF?`, call)).toUpperCase());
  }
  const oldCount = slots.length;
  const wanted = parameterNames(ports);
  const isSpare = (parameter: string, index: number): boolean =>
    !wanted.includes(parameter) || slots.indexOf(parameter) !== index;
  const define: string[] = [];
  for (const parameter of wanted) {
    if (slots.includes(parameter)) continue;
    const spare = slots.length < maxTraces ? -1 : slots.findLastIndex(isSpare);
    const index = spare < 0 ? slots.length : spare;
    slots[index] = parameter;
    define.push(`${calc}:PAR${index + 1}:DEF ${parameter}`);
  }
  if (slots.length > oldCount) define.unshift(`${calc}:PAR:COUN ${slots.length}`);

  const numbers = wanted.map((parameter) => slots.indexOf(parameter) + 1);
  const definitions = numbers.map((number) => [`trace ${number}`, `${calc}:PAR${number}:DEF?`] as const);
  return {
    define,
    numbers,
    watched: { 'trace count': `${calc}:PAR:COUN?`, ...Object.fromEntries(definitions) },
  };
}
