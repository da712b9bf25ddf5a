// The segment tables of the PNA (Keysight's help), the E5071C's family (Copper Mountain's programming manual) and the
// ZNB (its manual, and the ZVA's help).
import type { Commands } from '../scpi/command-table';
import { ScpiError } from '../scpi/errors';
import { HERTZ } from '../scpi/syntax';
import type { Parameters } from '../scpi/syntax';
import { dataReply } from './data-reply';
import { leftoverCommands } from './leftover-commands';
import type { Segment } from './settings';
import type { VnaModel } from './vna-model';

/** The leftover that each of the four flags of `SEGM:DATA` turns on, with the value of its column. */
const COLUMNS = ['segmentBandwidth', 'segmentPower', 'segmentDelay', 'segmentTime'] as const;

/** A table is read in the data format, so text is refused while that is binary. */
function numbersIn({ format }: VnaModel, parameters: Parameters, from: number): number[] {
  if (format.bits !== 'ascii') throw new ScpiError(-224, 'a block was expected');
  return parameters.raw.slice(from).map((_, index) => parameters.number(from + index));
}

function rowsOf(values: readonly number[], count: number, widths: readonly number[]): number[][] {
  const width = values.length / count;
  if (!widths.includes(width)) throw new ScpiError(-224, 'the table does not have that many segments');
  return Array.from({ length: count }, (_, row) => values.slice(row * width, (row + 1) * width));
}

const controlCommands = (analyzer: VnaModel): Commands => ({
  ...leftoverCommands(analyzer, {
    '[SENSe1:]SEGMent:POWer[:LEVel]:CONTrol': ['segmentPower', false],
    '[SENSe1:]SEGMent:BWIDth[:RESolution]:CONTrol': ['segmentBandwidth', false],
    '[SENSe1:]SEGMent:SWEep:TIME:CONTrol': ['segmentTime', false],
  }),
  '[SENSe1:]SEGMent:COUNt?': () => analyzer.dialect.style.integer(analyzer.settings.segments.length),
});

export const pnaSegmentCommands = (analyzer: VnaModel): Commands => ({
  ...controlCommands(analyzer),
  ...leftoverCommands(analyzer, {
    'SENSe1:SEGMent:BWIDth:PORT[:RESolution]:CONTrol': ['segmentPortBandwidth', false],
    'SENSe1:SEGMent:POWer:ATTenuation:RECeiver:CONTrol': ['segmentAttenuator', false],
  }),
  'SENSe1:SEGMent:LIST form,count,values[,...]': (parameters) => {
    parameters.choice(0, ['SSTOP']);
    const [count, ...values] = numbersIn(analyzer, parameters, 1);
    const rows = rowsOf(values, count, [4, 5, 6, 7]).filter(([isOn]) => isOn);
    analyzer.setSegments(rows.map(([, points, startHz, stopHz]) => ({ startHz, stopHz, points })));
  },
});

export const numberedSegmentCommands = (analyzer: VnaModel): Commands => ({
  '[SENSe1:]SEGMent:DATA values[,...]': (parameters) => {
    const [version, isCentreAndSpan, ...rest] = numbersIn(analyzer, parameters, 0);
    if (version !== 5 || isCentreAndSpan)
      throw new ScpiError(-224, 'only tables of start and stop are simulated');
    const [flags, [count, ...values]] = [rest.slice(0, COLUMNS.length), rest.slice(COLUMNS.length)];
    const rows = rowsOf(values, count, [3 + flags.filter(Boolean).length]);
    analyzer.setSegments(rows.map(([startHz, stopHz, points]) => ({ startHz, stopHz, points })));
    let column = 3;
    COLUMNS.forEach((name, index) =>
      analyzer.leftovers.set(name, 0, flags[index] ? rows[0][column++] : undefined),
    );
  },
  '[SENSe1:]SEGMent:DATA?': (_, call) => {
    const { settings, leftovers } = analyzer;
    const own = COLUMNS.filter((name) => leftovers.has(name)).map((name) => Number(leftovers.get(name)));
    const head = [5, 0, ...COLUMNS.map((name) => Number(leftovers.has(name))), settings.segments.length];
    const rows = settings.segments.flatMap(({ startHz, stopHz, points }) => [
      startHz,
      stopHz,
      points,
      ...own,
    ]);
    return dataReply(analyzer, call, Float64Array.from([...head, ...rows]));
  },
});

export function znbSegmentCommands(analyzer: VnaModel): Commands {
  const put = (number: number, replaced: number, segment: Segment): void => {
    const segments = [...analyzer.settings.segments];
    if (number > segments.length + 1) throw new ScpiError(-114, 'segment numbers must be sequential');
    segments.splice(number - 1, replaced, segment);
    analyzer.setSegments(segments);
  };
  return {
    ...controlCommands(analyzer),
    '[SENSe1:]SEGMent:CLEar': () => analyzer.setSegments([]),
    '[SENSe1:]SEGMent:DELete:ALL': () => analyzer.setSegments([]),
    // It covers what is left of the range.
    '[SENSe1:]SEGMent#:ADD': (_, { suffixes: [number] }) => {
      const { minHz, maxHz } = analyzer.chamber.parts.network;
      put(number, 0, {
        startHz: analyzer.settings.segments.at(-1)?.stopHz ?? minHz,
        stopHz: maxHz,
        points: 2,
      });
    },
    '[SENSe1:]SEGMent#:DEFine start,stop,points,power,time,unused,bandwidth': (parameters, call) => {
      const [startHz, stopHz] = [0, 1].map((index) =>
        parameters.number(index, { min: 0, max: Infinity, units: HERTZ }),
      );
      put(call.suffixes[0], 1, { startHz, stopHz, points: parameters.number(2) });
      // As giving a segment its own bandwidth or power does.
      for (const name of ['segmentPower', 'segmentBandwidth'] as const) analyzer.leftovers.set(name, 0, true);
    },
    '[SENSe1:]SEGMent:SWEep:TIME:SUM?': () =>
      analyzer.dialect.style.real(Math.max(1e-6, analyzer.options.sweepMs / 1000)),
  };
}
