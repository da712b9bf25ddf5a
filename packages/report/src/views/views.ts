// The plots that follow the reader's choice, in the order of the page.
import { cx } from '@arraylab/core';
import { findDriven } from '@arraylab/core/internal';
import { nearestIndex } from '../data/dataset';
import type { Dataset } from '../data/dataset';
import { extentOf } from '../draw/ranges';
import type { Curve, Figure } from '../figure';
import { broadsideArc, broadsideGain } from './band-views';
import { couplingMap, wholeMatrix } from './coupling-views';
import { aepCuts, arcCuts, azElMap, convergence, cutAcrossBand } from './scan-views';
import type { Selection } from './selection';

export interface View {
  readonly figure: (selection: Selection) => Figure | undefined;
  /** What of the choice it shows, if not all. It is drawn again only when that changes. */
  readonly shows?: (selection: Selection) => string;
}

const isDriven = ({ reader, port, drive }: Selection): boolean =>
  Boolean(findDriven(reader.excitation(drive), port.port));

/** Why the chosen port has no ARC, if it has none. */
export function whyNoArc(selection: Selection): string | undefined {
  const { reader, port, drive, frequencyHz } = selection;
  if (!isDriven(selection)) return `Port ${port.port} is not driven, so it has no ARC.`;
  const { row } = reader.rowAt(port, frequencyHz);
  const missing = reader.excitation(drive).filter((other) => Number.isNaN(cx.at(row, other.port - 1).re));
  if (missing.length === 0) return undefined;
  return `${missing.length} of port ${port.port}'s couplings were not measured, so it has no ARC or AEP.`;
}

const needingArc =
  (figure: View['figure']): View['figure'] =>
  (selection) =>
    whyNoArc(selection) ? undefined : figure(selection);

const feedOf = ({ port, drive }: Selection): string => `${port.port} ${drive}`;

const matrixPointOf = ({ reader, frequencyHz }: Selection): string =>
  String(nearestIndex(reader.dataset.whole.frequenciesHz, frequencyHz));

/** Two selections with the same key give the same figure. */
export const keyOf = ({ shows }: View, selection: Selection): string =>
  shows?.(selection) ?? `${feedOf(selection)} ${selection.frequencyHz}`;

/** Each group is a row of the page. */
export const viewGroups = ({ cutsPhiDeg }: Dataset): View[][] => [
  [
    { figure: (selection) => couplingMap(selection, selection.port.polarization) },
    { figure: needingArc(azElMap) },
    { figure: (selection) => couplingMap(selection, selection.port.polarization === 'H' ? 'V' : 'H') },
  ],
  [
    { figure: broadsideArc, shows: feedOf },
    { figure: needingArc(broadsideGain), shows: feedOf },
    { figure: needingArc(arcCuts) },
    { figure: needingArc(aepCuts) },
  ],
  cutsPhiDeg.map((phiDeg) => ({
    figure: needingArc((selection) => cutAcrossBand(selection, phiDeg)),
    shows: feedOf,
  })),
  [{ figure: needingArc(convergence) }, { figure: wholeMatrix, shows: matrixPointOf }],
];

/** One view of several datasets, named by their labels and drawn to the same scales. */
export function sideBySide(figures: readonly (Figure | undefined)[], labels: readonly string[]): Figure[] {
  const present = figures.filter((figure) => figure !== undefined);
  if (figures.length === 1) return present;
  const colourRange = extentOf(
    present.map((figure) => (figure.kind === 'lines' ? [] : (figure.colour.range ?? []))),
  );
  const levels = present.flatMap((figure) =>
    figure.kind !== 'lines' ? [] : figure.y.range ? [figure.y.range] : figure.curves.map(({ y }: Curve) => y),
  );
  return present.map((figure): Figure => {
    const title = `${labels[figures.indexOf(figure)]}: ${figure.title}`;
    if (figure.kind === 'lines') return { ...figure, title, y: { ...figure.y, range: extentOf(levels) } };
    return { ...figure, title, colour: { ...figure.colour, range: colourRange } };
  });
}
