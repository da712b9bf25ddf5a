// Writes a tree out in full, from its ranges, its repeats and its cable list. The drivers know only this long form.
// It is also what calibrations and runs store, so that they do not depend on the cable list's file.
import type { Warn } from '@arraylab/core';
import { isRecord } from '@arraylab/core/internal';
import { readCableList, resolveListedPath } from '@arraylab/files/internal';
import type { ListedCable, ListedEnd } from '@arraylab/files/internal';
import { CableEnds, isFreeEnd } from './cable-ends';
import { expandItems, wiringError } from './ranges';
import { expandBox } from './repeats';
import type { BoxRow, Section, SwitchRow } from './repeats';

/** A tree in the long form, with the entry that each of its boxes and switches came from. */
export interface LongForm {
  readonly tree: Section;
  readonly boxes: readonly BoxRow[];
}

/** An end of a listed cable as one line, in plain letters and with no full stop after a cell. */
export const textOfEnd = ({ device, connector }: ListedEnd): string =>
  [device, connector]
    .map((cell) => cell.normalize('NFKC').replace(/\.$/, ''))
    .join(' ')
    .replace(/\s+/g, ' ')
    .trim();

function readEnd(ends: CableEnds, end: unknown, where: string): string {
  if (typeof end === 'string') return ends.read(end, where);
  throw wiringError(where, 'a cable ends at vna1, port7, S2, S2.3 or none.');
}

function withEndsRead({ keys, where }: SwitchRow, ends: CableEnds): Section {
  const name = String(keys.name);
  const joined = (near: string, written: unknown, key: string): string => {
    const far = readEnd(ends, written ?? 'none', `${where}.${key}`);
    // As in the long form, a position that is free here may be given its cable from the other end.
    if (far !== 'none') ends.join(ends.read(near, `${where}.${key}`), far, `${where}.${key}`);
    return far;
  };
  const { common, throws } = keys;
  return {
    ...keys,
    ...(common !== undefined && { common: joined(name, common, 'common') }),
    ...(Array.isArray(throws) && {
      throws: throws.map((end, at) => joined(`${name}.${at + 1}`, end, 'throws')),
    }),
  };
}

function writtenCables(cables: unknown, ends: CableEnds): string[][] {
  if (!Array.isArray(cables)) throw wiringError('switch.cables', 'has to be a list, like [[vna1, port71]].');
  return cables.flatMap((cable: unknown, index) => {
    const where = `switch.cables[${index + 1}]`;
    if (!Array.isArray(cable) || cable.length !== 2)
      throw wiringError(
        where,
        'a cable needs two ends. Put quotation marks around an end that holds a comma.',
      );
    const [from, to] = cable.map((side) => expandItems(side, where).map((end) => readEnd(ends, end, where)));
    if (from.length !== to.length)
      throw wiringError(
        where,
        `one side gives ${from.length} cable ends and the other ${to.length}. Make them agree.`,
      );
    return from.map((end, at) => {
      ends.join(end, to[at], where);
      return [end, to[at]];
    });
  });
}

function listedCables(rows: readonly ListedCable[], name: string, ends: CableEnds, warn: Warn): string[][] {
  return rows.flatMap(({ line, ends: listed }) => {
    const where = `${name}, line ${line}`;
    const nameless = listed.find(({ device, connector }) => device === '' && !isFreeEnd(connector));
    if (nameless) {
      throw wiringError(
        where,
        `nothing says which switch or instrument has the connector "${nameless.connector}". Fill in every row, with no merged cells.`,
      );
    }
    const texts = listed.map(textOfEnd);
    const given = texts.filter((text) => text !== '');
    if (given.length === 1) {
      if (!ends.isOnSwitch(given[0]))
        warn(`${where}: "${given[0]}" has no other end, so the row is left out.`);
      return [];
    }
    const [from, to] = texts.map((text) => ends.read(text, where));
    ends.join(from, to, where);
    return [[from, to]];
  });
}

/** `folder` is what the cable list's path is relative to. */
export async function writeOutTree(written: Section, folder: string, warn: Warn): Promise<LongForm> {
  const { cableList, cables: moreCables = [], ...rest } = written;
  if (!Array.isArray(written.boxes) || !written.boxes.every(isRecord))
    throw wiringError(
      'switch.boxes',
      'has to list the instruments, each with its type, address and switches.',
    );
  const boxes = written.boxes.flatMap((box, index) => expandBox(box, `switch.boxes[${index + 1}]`));
  const ends = new CableEnds();
  for (const { keys, where, positions } of boxes.flatMap(({ switches }) => switches)) {
    if (typeof keys.name !== 'string')
      throw wiringError(`${where}.name`, 'has to be text, like S1 or S1..S8.');
    ends.addSwitch({ name: keys.name, positions, isTransfer: 'transfer' in keys }, where);
  }
  const longBoxes = boxes.map(({ keys, switches }) => ({
    ...keys,
    switches: switches.map((row) => withEndsRead(row, ends)),
  }));
  const cables = writtenCables(moreCables, ends);
  if (cableList !== undefined) {
    if (typeof cableList !== 'string' || cableList === '')
      throw wiringError('switch.cableList', 'has to be the name of a CSV file.');
    cables.push(
      ...listedCables(await readCableList(resolveListedPath(folder, cableList)), cableList, ends, warn),
    );
  }
  const joined = cables.filter((cable) => !cable.includes('none'));
  return { tree: { ...rest, boxes: longBoxes, ...(joined.length > 0 && { cables: joined }) }, boxes };
}
