// One element at broadside, against frequency (the dissertation's figure 4.12).
import { apertureGainDbi, cx, magnitudeDb } from '@arraylab/core';
import { aepOfScan, describeElement, isOnElement } from '@arraylab/core/internal';
import type { ArrayPort } from '@arraylab/core';
import type { Curve, Figure } from '../figure';
import { feedName, frequencyAxis, subtitleOf } from '../words';
import { bandGuides, levelAxis, limitGuide } from './curves';
import { ESTIMATE, arcLevels, complexList } from './selection';
import type { Selection } from './selection';

const BROADSIDE = [{ u: 0, v: 0 }];

const feedsOf = ({ reader, port }: Selection): ArrayPort[] =>
  reader.dataset.map.ports.filter((other) => isOnElement(other, [port.column, port.row]));

const elementName = ({ port }: Selection): string => `Element ${describeElement([port.column, port.row])}`;

export function broadsideArc(selection: Selection): Figure {
  const { reader, port } = selection;
  const { specification, drives, simulated } = reader.dataset;
  const frequenciesHz = reader.frequenciesOf(port);
  const { axis, place } = frequencyAxis(frequenciesHz);
  const x = frequenciesHz.map(place);
  const curves = feedsOf(selection).flatMap((feed): Curve[] => {
    const drive = selection.drive === port.polarization ? feed.polarization : selection.drive;
    if (!drives.includes(drive)) return [];
    const { scanner } = reader.scanner(reader.excitation(drive), 'broadside', () => BROADSIDE);
    const points = reader.rowsOf(feed);
    const arcs = points.flatMap(({ row, frequencyHz }) =>
      complexList(scanner.arc(row, feed.port, frequencyHz)),
    );
    const errors = points.map((point, index) =>
      reader.errorModel(feed, drive, point)?.(arcs[index], BROADSIDE[0]),
    );
    const name = feedName(feed.polarization, drive);
    const passive = points.map(({ row }) => magnitudeDb(cx.at(row, feed.port - 1)));
    return [
      { name, x, ...arcLevels(arcs, errors) },
      { name: `${feed.polarization} passive`, x, y: passive, style: 'dashed' },
    ];
  });
  const hasInterval = curves.some(({ interval }) => interval);
  return {
    kind: 'lines',
    title: 'ARC at broadside',
    subtitle: subtitleOf(simulated, elementName(selection), hasInterval && 'shaded: 95 % interval'),
    x: axis,
    y: levelAxis('Reflection (dB)', [[0, specification.maxArcDb - 5], ...curves.map(({ y }) => y)], 50),
    // Active curves first, so that H and V have the colours that they have in the other plots.
    curves: curves.sort((a, b) => Number(Boolean(a.style)) - Number(Boolean(b.style))),
    guides: [limitGuide(specification), ...bandGuides(specification, frequenciesHz)],
  };
}

export function broadsideGain(selection: Selection): Figure | undefined {
  const { reader, port } = selection;
  const { array, specification, simulated } = reader.dataset;
  const { cellAreaM2 } = array;
  if (cellAreaM2 === null) return undefined;
  const frequenciesHz = reader.frequenciesOf(port);
  const { axis, place } = frequencyAxis(frequenciesHz);
  const x = frequenciesHz.map(place);
  const curves = feedsOf(selection).map((feed): Curve => {
    const { scanner } = reader.scanner(
      reader.uniformExcitation(feed.polarization),
      'broadside',
      () => BROADSIDE,
    );
    const y = reader
      .rowsOf(feed)
      .map(({ row, frequencyHz }) => aepOfScan(scanner, row, cellAreaM2, frequencyHz, BROADSIDE)[0]);
    return { name: feed.polarization, x, y };
  });
  const matched = frequenciesHz.map((frequencyHz) =>
    apertureGainDbi(cellAreaM2, frequencyHz, BROADSIDE[0], 0),
  );
  return {
    kind: 'lines',
    title: 'Element gain at broadside',
    subtitle: subtitleOf(simulated, elementName(selection), ESTIMATE),
    x: axis,
    y: { label: 'Realized gain (dBi)' },
    curves: [...curves, { name: 'Matched, 4πA/λ²', x, y: matched, style: 'dashed' }],
    guides: bandGuides(specification, frequenciesHz),
  };
}
