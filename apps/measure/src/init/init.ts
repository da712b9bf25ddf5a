import { existsSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { dirname, join, relative, resolve } from 'node:path';
import { ArraylabError } from '@arraylab/core';
import {
  formatFrequency,
  misuse,
  parseBetween,
  parseChoice,
  parsePortList,
  parseQuantity,
} from '@arraylab/core/internal';
import { MOST_VNA_PORTS } from '@arraylab/engine/internal';
import type { ArrayOptions } from '@arraylab/files';
import { parseElements, refuseForeignFile } from '@arraylab/files/internal';
import { parseAddress } from '@arraylab/scpi';
import { replaceFile } from '@arraylab/touchstone';
import { benchFromDocument } from '../bench/load';
import { benchJsonSchema } from '../config/json-schema';
import { CONFIG_VERSION } from '../config/schema';
import type { BenchConfigInput } from '../config/types';
import { writeBenchConfig } from '../config/write';
import { printResult, warn } from '../terminal/output';
import { askModule } from './ask-module';
import type { ModuleOptions } from './ask-module';
import { Questions } from './questions';
import { adviseOnSpareCable, askSpareCable } from './spare-cable';
import { DEFAULT_SWITCH_ADDRESS, STARTER_SWITCHES, starterSwitch } from './starter-switch';
import { askCableList, starterTree } from './starter-tree';

const VNA_PORT_COUNTS = Array.from({ length: MOST_VNA_PORTS - 1 }, (_, index) => String(index + 2));

export interface InitOptions extends ArrayOptions, ModuleOptions {
  readonly vna?: string;
  readonly vnaPorts?: string;
  readonly switch?: string;
  readonly switchAddress?: string;
  readonly cableList?: string;
  readonly start?: string;
  readonly stop?: string;
  readonly points?: string;
  readonly calibration?: string;
  readonly thrus?: string;
  readonly thruDelay?: string;
  readonly spareCable?: string;
  readonly virtualBench?: string;
  readonly yes?: boolean;
  readonly json?: boolean;
}

const SCHEMA_FILE = 'bench.schema.json';
const CALIBRATION_METHODS = ['paths', 'open-ends', 'files', 'vna', 'none'] as const;

const asText = (answer: string): string => answer;
const asFrequency = (answer: string, option: string): string =>
  formatFrequency(parseQuantity(answer, 'frequency', option)).replace(' ', '');

/** No adapter is this long, so such a number has lost its unit. */
const LONGEST_THRU_SECONDS = 1e-6;

function asThruDelay(answer: string, option: string): string {
  const seconds = parseQuantity(answer, 'time', option);
  if (seconds >= 0 && seconds < LONGEST_THRU_SECONDS) return `${Number((seconds * 1e12).toPrecision(9))}ps`;
  throw misuse(`${option}: "${answer}" is not the delay of an adapter. Give it with its unit, such as 58ps.`);
}

async function askKit(
  { thruDelay, thrus: givenThrus }: InitOptions,
  questions: Questions,
  method: string,
): Promise<Pick<NonNullable<BenchConfigInput['calibration']>, 'kit' | 'thrus'>> {
  if (method !== 'paths' && givenThrus !== undefined)
    throw misuse(`--thrus is for --calibration paths; "${method}" uses no thru.`);
  if (method !== 'paths') {
    if (thruDelay === undefined) return {};
    throw misuse(`--thru-delay is for --calibration paths; "${method}" uses no thru.`);
  }
  const thrus = await questions.ask(
    {
      option: '--thrus',
      given: givenThrus ?? (thruDelay === undefined ? undefined : 'all'),
      question:
        "Thrus: all (the surest), or none (fewer connections, with the couplings' signs taken from the cables' delays)",
      fallback: 'all',
    },
    (answer, option) => parseChoice(answer, ['all', 'none'] as const, option),
  );
  if (thrus === 'none') {
    if (thruDelay === undefined) return { thrus };
    throw misuse('--thru-delay does not go with --thrus none.');
  }
  const question =
    'Delay of the adapter that joins two cable ends, from its data sheet or about 4.8ps for each mm of PTFE line; 0ps only if they mate directly';
  const delay = await questions.ask(
    { option: '--thru-delay', given: thruDelay, question, fallback: '0ps' },
    asThruDelay,
  );
  return { kit: { thru: { delay } } };
}

async function askArray(
  options: InitOptions,
  questions: Questions,
  folder: string,
): Promise<BenchConfigInput['array']> {
  const {
    ports,
    array: preset,
    polarizations,
    lattice,
    mirrorH,
    mirrorV,
    missing,
    cellArea,
    referenceElement,
    unusedPorts,
  } = options;
  const elements = (
    text: NonNullable<InitOptions['missing' | 'referenceElement']>,
    option: string,
  ): [number, number][] => parseElements(text, option).map(([column, row]) => [column, row]);
  const isNamed = (ports ?? preset) !== undefined;
  const grid = isNamed
    ? options.grid
    : await questions.ask(
        { option: '--grid', given: options.grid, question: 'Columns x rows of the array', fallback: '8x8' },
        asText,
      );
  const pitch = isNamed
    ? options.pitch
    : await questions.ask(
        { option: '--pitch', given: options.pitch, question: 'Element spacing', fallback: '50.8mm' },
        asText,
      );
  return {
    ports: ports && relative(folder, resolve(ports)),
    preset,
    grid,
    pitch,
    polarizations: isNamed
      ? polarizations?.toString()
      : await questions.ask(
          {
            option: '--polarizations',
            given: polarizations?.toString(),
            question: 'Feeds of each element, in port order',
            fallback: 'HV',
          },
          asText,
        ),
    lattice:
      lattice === undefined
        ? undefined
        : parseChoice(lattice, ['rectangular', 'triangular'] as const, '--lattice'),
    order: options.order?.toString(),
    balanced: options.balanced,
    mirrorH,
    mirrorV,
    missing: missing === undefined ? undefined : elements(missing, 'missing'),
    cellArea,
    referenceElement:
      referenceElement === undefined ? undefined : elements(referenceElement, 'reference-element')[0],
    unusedPorts: unusedPorts === undefined ? undefined : parsePortList(String(unusedPorts), '--unused-ports'),
  };
}

async function askConfig(
  options: InitOptions,
  questions: Questions,
  folder: string,
): Promise<BenchConfigInput> {
  const address = await questions.ask(
    {
      option: '--vna',
      given: options.vna,
      question: 'Address of the network analyzer (port 5025; an Anritsu uses 5001)',
      fallback: '127.0.0.1:5025',
    },
    (answer) => parseAddress(answer) && answer,
  );
  const ports = await questions.ask(
    {
      option: '--vna-ports',
      given: options.vnaPorts,
      question: 'Its test ports in use, from 2 to 24',
      fallback: '2',
    },
    (answer, option) => Number(parseChoice(answer, VNA_PORT_COUNTS, option)),
  );
  const kind = await questions.ask(
    {
      option: '--switch',
      given: options.switch ?? (options.cableList === undefined ? undefined : 'tree'),
      question: `Switch: ${STARTER_SWITCHES.join(', ')}`,
      fallback: 'channel-list',
    },
    (answer, option) => parseChoice(answer, STARTER_SWITCHES, option),
  );
  const switchAddress =
    kind === 'manual'
      ? ''
      : await questions.ask(
          {
            option: '--switch-address',
            given: options.switchAddress,
            question: 'Its address',
            fallback: DEFAULT_SWITCH_ADDRESS[kind],
          },
          asText,
        );
  const array = await askArray(options, questions, folder);
  const start = await questions.ask(
    { option: '--start', given: options.start, question: 'First frequency', fallback: '2.7GHz' },
    asFrequency,
  );
  const stop = await questions.ask(
    { option: '--stop', given: options.stop, question: 'Last frequency', fallback: '3.1GHz' },
    asFrequency,
  );
  const points = await questions.ask(
    { option: '--points', given: options.points, question: 'Points', fallback: '21' },
    (answer, option) => parseBetween(answer, 'number', option, 1, 200_001),
  );
  const method = await questions.ask(
    {
      option: '--calibration',
      given: options.calibration,
      question:
        'Calibration: paths (standards on each cable end), open-ends (no standards, for a first look), files (one .s2p per path), vna (at the cable ends) or none',
      fallback: kind === 'manual' ? 'vna' : 'paths',
    },
    (answer, option) => parseChoice(answer, CALIBRATION_METHODS, option),
  );
  const module = await askModule(options, questions, method);
  // With a module there are no thrus, unless the sweep turns out to need them.
  const asksKit = !module || (options.thrus ?? options.thruDelay) !== undefined;
  const kit = asksKit ? await askKit(options, questions, method) : {};
  const canFollow = method === 'paths' && kind !== 'manual';
  const spare =
    canFollow || options.spareCable ? await askSpareCable(options.spareCable, questions) : undefined;
  const { virtualBench } = options;
  return {
    version: CONFIG_VERSION,
    vna: { address, ports },
    switch: starterSwitch(kind, switchAddress, ports, virtualBench ? '0ms' : '50ms'),
    array,
    sweep: { start, stop, points, ifBandwidth: '1kHz', power: '-10dBm', averages: 1 },
    calibration: {
      method,
      ...(method === 'files' && { pathFiles: 'paths/{vna}_{port}.s2p' }),
      ...(module && { module, thrus: kit.kit ? 'all' : 'none' }),
      ...kit,
    },
    idleLoads: { method: 'auto' },
    drift: { reference: spare ?? 'auto', limit: '10deg' },
    plan: { type: kind === 'manual' ? 'reference' : 'full' },
    ...(virtualBench && { virtualBench: { address: virtualBench } }),
  };
}

export async function init(path: string, options: InitOptions): Promise<void> {
  if (existsSync(path))
    throw new ArraylabError('OUTPUT_EXISTS', `${path} already exists. Edit it, or name another file.`);
  const folder = dirname(resolve(path));
  using questions = new Questions(process.stdin.isTTY === true && !options.yes);
  const config = await askConfig(options, questions, folder);
  const cableList = await askCableList(options.cableList, config.switch.type === 'tree', questions);
  const tree = await starterTree(config, path, cableList);
  const checked = { ...config, switch: tree?.toCheck ?? config.switch };
  const bench = await benchFromDocument(JSON.parse(JSON.stringify(checked)), path, { warn });
  const spareAdvice = adviseOnSpareCable(config, bench.portCount);

  await refuseForeignFile(join(folder, SCHEMA_FILE), /"virtualBench"/, "arraylab's schema");
  await mkdir(folder, { recursive: true });
  await replaceFile(join(folder, SCHEMA_FILE), `${JSON.stringify(benchJsonSchema(), null, 2)}\n`);
  const heading = `yaml-language-server: $schema=./${SCHEMA_FILE}\nA bench for arraylab. After each edit, "arraylab check" tells what is still wrong.`;
  await tree?.writeNewList();
  await writeBenchConfig(path, { ...config, switch: tree?.section ?? config.switch }, heading);
  const isGuess = !tree && config.switch.type !== 'manual' && !config.virtualBench;
  printResult({ path, assumed: questions.assumed }, options, ({ assumed }) => [
    `Wrote ${path}, and ${SCHEMA_FILE} beside it for your editor.`,
    ...(assumed.length > 0 ? [`Assumed: ${assumed.join(', ')}.`] : []),
    ...(assumed.some((option) => option.startsWith('--pitch '))
      ? [
          `Check array.pitch: ${config.array.pitch} is a guess. A wrong pitch makes every steered ARC wrong, and no measurement can show it.`,
        ]
      : []),
    ...(isGuess ? ["The switch's inputs are placeholders: edit them to match your wiring."] : []),
    ...(tree?.advice ?? []),
    ...(config.calibration?.kit && !config.calibration.module && !config.virtualBench
      ? [
          `The short, open and load are taken as ideal, and the thru as ${config.calibration.kit.thru?.delay} long: enter your kit under calibration.kit.`,
        ]
      : []),
    ...(config.calibration?.thrus === 'none' && !config.calibration.module && !config.virtualBench
      ? ['The short, open and load are taken as ideal: enter your kit under calibration.kit.']
      : []),
    ...spareAdvice,
    `Next: arraylab check ${path}`,
  ]);
}
