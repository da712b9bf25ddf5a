import { cx, distanceM, magnitudeDb } from '@arraylab/core';
import { describeElement, isOnElement } from '@arraylab/core/internal';
import type { Polarization } from '@arraylab/core';
import type { Figure } from '../figure';
import { frequency, subtitleOf } from '../words';
import { matrixFigure } from './matrix';
import { levelsDb } from './selection';
import type { Selection } from './selection';
import { arrayFace } from './tiles';

/** From the weakest twentieth of the levels up to the strongest, in steps of 10 dB. */
function couplingRange(levels: Float64Array): [number, number] {
  // Only each level's step counts, and a whole matrix of integers sorts many times faster.
  const steps = new Int16Array(levels.length);
  let [count, highest] = [0, -Infinity];
  for (const level of levels) {
    if (!Number.isFinite(level)) continue;
    steps[count++] = Math.floor(level / 10);
    highest = Math.max(highest, level);
  }
  const top = count > 0 ? 10 * Math.ceil(highest / 10) : 0;
  const weakest = count > 0 ? 10 * steps.subarray(0, count).sort()[Math.floor(count / 20)] : -60;
  return [Math.max(top - 100, Math.min(top - 20, weakest)), top];
}

const gapLabelOf = ({ reader }: Selection): string =>
  reader.dataset.truncatedAtM === null ? 'not measured' : 'left out or not measured';

/** The coupling into the chosen port from every element's feed of one polarization (the dissertation's figure 4.11). */
export function couplingMap(selection: Selection, from: Polarization): Figure | undefined {
  const { reader, port } = selection;
  const { map, simulated, truncatedAtM } = reader.dataset;
  const sources = map.ports.filter(({ polarization }) => polarization === from);
  if (sources.length === 0) return undefined;
  const { row, frequencyHz } = reader.rowAt(port, selection.frequencyHz);
  const element = [port.column, port.row] as const;
  const face = arrayFace(sources, (source) => {
    const isLeftOut = distanceM(source, port) > (truncatedAtM ?? Infinity) * (1 + 1e-9);
    return {
      value: isLeftOut ? null : magnitudeDb(cx.at(row, source.port - 1)),
      outlined: isOnElement(source, element),
    };
  });
  return {
    ...face,
    title: `${from === port.polarization ? 'Co' : 'Cross'}-polar coupling`,
    subtitle: subtitleOf(
      simulated,
      `Each ${from} into ${describeElement(element)} ${port.polarization}`,
      frequency(frequencyHz),
    ),
    colour: {
      label: '|S| (dB)',
      range: couplingRange(Float64Array.from(face.tiles, ({ value }) => value ?? NaN)),
    },
    gapLabel: gapLabelOf(selection),
  };
}

export function wholeMatrix(selection: Selection): Figure {
  const { portCount, simulated, truncatedAtM } = selection.reader.dataset;
  const { rows, frequencyHz } = selection.reader.matrixAt(selection.frequencyHz);
  const levels = new Float64Array(portCount ** 2);
  rows.forEach((row, index) => levels.set(levelsDb(row), index * portCount));
  const shown = truncatedAtM === null ? levels : levels.map((level) => (level === -Infinity ? NaN : level));
  const subtitle = subtitleOf(simulated, frequency(frequencyHz));
  return {
    ...matrixFigure(portCount, shown, subtitle, couplingRange(shown)),
    gapLabel: gapLabelOf(selection),
  };
}
