import { parseNumber, type ScpiClient } from '@arraylab/scpi';
import { OptionalQueries } from './optional-queries';

/** Above this, a reply is SCPI's marker for infinity or for not a number. */
const LARGEST_LIMIT = 1e13;

/** Asks for limits, by name. One that the model does not know, or answers with nonsense, is left out. */
export async function askLimits<Name extends string>(
  client: ScpiClient,
  queries: Readonly<Record<Name, string>>,
  signal?: AbortSignal,
): Promise<Partial<Record<Name, number>>> {
  const optional = new OptionalQueries(client);
  const limits: Partial<Record<Name, number>> = {};
  for (const [name, query] of Object.entries<string>(queries)) {
    const value = parseNumber((await optional.ask(query, [query], { signal })) ?? '');
    if (value > 0 && value < LARGEST_LIMIT) limits[name as Name] = value;
  }
  return limits;
}
