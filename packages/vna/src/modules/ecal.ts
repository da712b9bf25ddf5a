// Keysight ECal, from the VNA help for A.19.30: SENSe:CORRection:CKIT:ECAL and CONTrol:ECAL:MODule.
import { setTimeout as sleep } from 'node:timers/promises';
import { InstrumentError, parseNumber, unquote } from '@arraylab/scpi';
import type { CallOptions, ScpiClient } from '@arraylab/scpi';
import { OptionalQueries } from '../optional-queries';
import type { Vna } from '../vna';
import type { CalibrationModule, ModuleState, ModuleTemperature } from './module';
import { DEFAULT_SETTLE_MS, gigahertz, requireCovered, requirePassive } from './stored-states';

/** Which module `openEcal` uses, and which of its ports and data. */
export interface EcalOptions {
  /** `A` to `D`. Defaults to `A`. */
  readonly port?: string;
  /** The analyzer's number for the module. It is needed only if several are plugged in. */
  readonly number?: number;
  /** 0 for the factory's, which is the default, or a user characterization from 1 to 12. */
  readonly characterization?: number;
  /** The wait after each change of state. Defaults to 10. */
  readonly settleMs?: number;
  /** Cancels the opening only; each later call takes its own. */
  readonly signal?: AbortSignal;
}

const COMPRESSION_DBM: readonly (readonly [RegExp, number])[] = [
  [/^N755/i, -15],
  [/^N469/i, -5],
  [/^N443(2|3|\dD)/i, -7],
  [/^N4431/i, 7],
  [/^8509/, 9],
];
/** These have no heater, and need no time to warm up. */
const UNHEATED = /^N755/i;
/** The analyzer reads the module's memory over USB the first time that it is asked. */
const MEMORY_TIMEOUT_MS = 30_000;
const DOUBLES = { bits: 64, byteOrder: 'little' } as const;
const SAME_FREQUENCY = 1e-6;

const refuse = (message: string): InstrumentError => new InstrumentError('BAD_SETTING', message);

interface Found extends Required<Omit<EcalOptions, 'signal'>> {
  readonly channel: number;
  /** The fields of its information, by their names in lower case. */
  readonly fields: ReadonlyMap<string, string>;
  readonly stateCount: number;
}

const rootOf = (number: number): string => `CORR:CKIT:ECAL${number}`;

const slowly = (client: ScpiClient, signal?: AbortSignal): CallOptions => ({
  signal,
  timeoutMs: Math.max(client.timeoutMs, MEMORY_TIMEOUT_MS),
});

class Ecal implements CalibrationModule {
  readonly identity: string;
  readonly port: string;
  readonly compressionDbm?: number;
  private readonly model: string;
  private readonly names: string[];
  private readonly queries: OptionalQueries;

  constructor(
    private readonly client: ScpiClient,
    private readonly found: Found,
  ) {
    this.model = found.fields.get('modelnumber') ?? 'ECal';
    this.identity = `Keysight,${this.model},${found.fields.get('serialnumber') ?? ''}`;
    this.port = found.port;
    this.compressionDbm = COMPRESSION_DBM.find(([models]) => models.test(this.model))?.[1];
    this.names = Array.from({ length: found.stateCount }, (_, index) => String(index + 1));
    this.queries = new OptionalQueries(client);
  }

  /** The analyzer interpolates the data onto its own sweep, so that has to be the one that is wanted. Gives its points. */
  private async requireSweep(wantedHz: number[], signal?: AbortSignal): Promise<number> {
    const ask = (query: string): Promise<number> => this.client.queryNumber(query, { signal });
    const type = await this.queries.ask('sweep type', [`SENS${this.found.channel}:SWE:TYPE?`], { signal });
    if (/^SEGM/i.test(type ?? ''))
      throw refuse("An ECal's data are read on a linear sweep. Configure and read one segment at a time.");
    const [points, startHz] = [
      await ask(`SENS${this.found.channel}:SWE:POIN?`),
      await ask(`SENS${this.found.channel}:FREQ:STAR?`),
    ];
    const stepHz =
      points > 1 ? ((await ask(`SENS${this.found.channel}:FREQ:STOP?`)) - startHz) / (points - 1) : 0;
    const isSwept = (hz: number, point: number): boolean =>
      Math.abs(startHz + point * stepHz - hz) <= SAME_FREQUENCY * hz;
    // A single frequency is swept as the first of two points.
    if (points >= wantedHz.length && wantedHz.every(isSwept)) return points;
    throw refuse(
      `The ${this.client.label} gives an ECal's data on its own sweep, which is ${points} points from ${gigahertz(startHz)}. Configure it for the frequencies that you want first.`,
    );
  }

  private async readState(
    name: string,
    wantedHz: number[],
    points: number,
    signal?: AbortSignal,
  ): Promise<ModuleState> {
    const { client, port } = this;
    const { number, characterization } = this.found;
    const what = `State ${name} of port ${port} of the ECal ${this.model}`;
    const query = `SENS${this.found.channel}:${rootOf(number)}:PATH:DATA? ${port},${name},CHAR${characterization}`;
    const values = await client.queryNumbers(query, { ...slowly(client, signal), binary: DOUBLES });
    // The help gives the reply both with a column of frequencies and without one.
    const isOnSweep = (hz: number, point: number): boolean =>
      Math.abs(values[point] - hz) <= SAME_FREQUENCY * hz;
    if (values.length !== 2 * points && !(values.length === 3 * points && wantedHz.every(isOnSweep))) {
      const problem = `${what} came as ${values.length} numbers, which are not the columns of this sweep of ${points} points.`;
      throw new InstrumentError(
        'BAD_DATA',
        `${problem} Check that channel ${this.found.channel} has a linear sweep.`,
      );
    }
    const columns = values.subarray(values.length - 2 * points);
    const reflection = new Float64Array(2 * wantedHz.length);
    wantedHz.forEach((hz, point) => {
      const [re, im] = [columns[point], columns[points + point]];
      requirePassive(what, { hz, re, im });
      reflection.set([re, im], 2 * point);
    });
    return { name, reflection };
  }

  async readStates(frequenciesHz: ArrayLike<number>, signal?: AbortSignal): Promise<ModuleState[]> {
    const wantedHz = Array.from(frequenciesHz);
    const [minHz, maxHz] = ['minfreq', 'maxfreq'].map((key) => parseNumber(this.found.fields.get(key) ?? ''));
    if (!(minHz < maxHz)) {
      const problem = `The ${this.client.label} does not tell the frequency range of the ECal ${this.model}`;
      throw new InstrumentError('BAD_REPLY', `${problem}, so its data cannot be trusted. Plug it in again.`);
    }
    requireCovered(`The ECal ${this.model}`, minHz, maxHz, wantedHz);
    const points = await this.requireSweep(wantedHz, signal);
    // By default the data follow the format of the active trace, which is usually dB and degrees.
    await this.client.write(['FORM REAL,64', 'FORM:BORD SWAP', 'MMEM:STOR:TRAC:FORM:SNP RI'], { signal });
    await this.client.checkErrors("choosing the format of the ECal's data", { signal });
    const states: ModuleState[] = [];
    for (const name of this.names) states.push(await this.readState(name, wantedHz, points, signal));
    await this.client.checkErrors("reading the ECal's data", { signal });
    return states;
  }

  async select(state: string, signal?: AbortSignal): Promise<void> {
    const { number, settleMs } = this.found;
    if (!this.names.includes(state)) {
      const problem = `The ECal ${this.model} has no state ${JSON.stringify(state)}.`;
      throw refuse(`${problem} Choose from ${this.names.join(', ')}.`);
    }
    // The help calls this command superseded, but its successor needs A.17.60. A state cannot be read back.
    await this.client.query([`CONT:ECAL:MOD${number}:PATH:STAT ${this.port},${state}`, '*OPC?'], { signal });
    await this.client.checkErrors(`setting state ${state} of the ECal`, { signal });
    if (settleMs > 0) await sleep(settleMs);
  }

  async temperature(signal?: AbortSignal): Promise<ModuleTemperature> {
    const query = `SENS${this.found.channel}:${rootOf(this.found.number)}:TEMP:COND?`;
    const condition = (await this.queries.ask('temperature', [query], { signal })) ?? '';
    if (/^HOT/i.test(condition)) return 'hot';
    if (/^COLD/i.test(condition)) return 'cold';
    return /^NOM/i.test(condition) || UNHEATED.test(this.model) ? 'ready' : 'unknown';
  }

  /** The link is the analyzer's, and stays open. */
  close(): Promise<void> {
    return Promise.resolve();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}

async function readList(client: ScpiClient, query: string, call: CallOptions): Promise<number[]> {
  return unquote(await client.query(query, call))
    .split(',')
    .map(parseNumber);
}

/** The numbers need not follow the order of plugging in, so one module is taken whatever its number. */
async function chooseModule(
  client: ScpiClient,
  wanted: number | undefined,
  call: CallOptions,
): Promise<number> {
  const numbers = (await readList(client, 'SENS:CORR:CKIT:ECAL:LIST?', call)).filter((number) => number > 0);
  if (numbers.length === 0) {
    const advice = "Plug it into the analyzer's USB port, and allow half a minute for it to be found";
    throw new InstrumentError('CONNECTION_FAILED', `The ${client.label} has no ECal module. ${advice}.`);
  }
  if (wanted === undefined ? numbers.length === 1 : numbers.includes(wanted)) return wanted ?? numbers[0];
  throw refuse(
    `The ${client.label} numbers its ECal modules ${numbers.join(', ')}. Set the module's "number" to one of those.`,
  );
}

/**
 * Opens the ECal module that is plugged into a Keysight PNA from `connectVna`, over that analyzer's own link.
 * Its states are `1`, `2` and so on: at least four, which need not be an open, a short and a load.
 */
export async function openEcal(vna: Vna<string>, options: EcalOptions = {}): Promise<CalibrationModule> {
  const { characterization = 0, settleMs = DEFAULT_SETTLE_MS, signal } = options;
  const port = String(options.port ?? 'A').toUpperCase();
  const { client } = vna as { client?: ScpiClient };
  if (vna.family !== 'pna' || !client) {
    const problem = `An ECal is reached through a Keysight PNA from connectVna, and this analyzer is ${vna.identity}.`;
    throw new InstrumentError('UNSUPPORTED', `${problem} Use a LibreCAL, or standards by hand.`);
  }
  if (!/^[A-D]$/.test(port))
    throw refuse(`An ECal has the ports A to D, not ${JSON.stringify(options.port)}.`);
  const call = slowly(client, signal);
  await client.readErrors({ signal });
  const number = await chooseModule(client, options.number, call);
  const root = `SENS:${rootOf(number)}`;
  const stored = characterization === 0 ? [0] : await readList(client, `${root}:CLIS?`, call);
  if (!stored.includes(characterization))
    throw refuse(`The ECal has no characterization ${characterization}. It has ${stored.join(', ')}.`);
  const information = unquote(await client.query(`${root}:INF? CHAR${characterization}`, call));
  const pairs = [...information.matchAll(/(\w+):\s*([^,]*)/g)];
  const fields = new Map(pairs.map(([, key, value]) => [key.toLowerCase(), value.trim()]));
  const stateCount = await client.queryNumber(`CONT:ECAL:MOD${number}:PATH:COUN? ${port}`, { signal });
  if (!(stateCount >= 3))
    throw refuse(`The ECal has ${stateCount} states on port ${port}. Choose another port.`);
  return new Ecal(client, {
    channel: vna.channel ?? 1,
    port,
    number,
    characterization,
    settleMs,
    fields,
    stateCount,
  });
}
