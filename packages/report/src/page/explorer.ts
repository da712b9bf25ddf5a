import type { Dataset } from '../data/dataset';
import { DatasetReader } from '../data/reader';
import type { Figure } from '../figure';
import { keyOf, sideBySide, viewGroups, whyNoArc } from '../views/views';
import { byId, element } from './dom';
import { Picker } from './picker';
import type { Choice } from './picker';
import { PlotGroup } from './plot-card';
import type { PickHandler } from './plot-card';
import { tileAt } from './readout';

/** Short turns keep the controls alive and let a newer choice take over, but the browser paints after each. */
const TURN_MS = 60;

function thinningNote({ reader, port }: Choice & { reader: DatasetReader }): string | undefined {
  const kept = reader.frequenciesOf(port).length;
  const { pointCount } = reader.dataset;
  return kept < pointCount
    ? `To stay small, this file holds ${kept} of the ${pointCount} frequencies for this element.`
    : undefined;
}

/** Starts the plots that follow the reader's choice. Returns what a click on a tile of the array should do. */
export function explore(datasets: readonly Dataset[]): PickHandler {
  const readers = datasets.map((dataset) => new DatasetReader(dataset));
  const labels = datasets.map(({ label }) => label);
  const [{ map, drives }] = datasets;

  const onTile = (point: { x: number; y: number }, figure: Figure): void => {
    const id = figure.kind === 'tiles' ? tileAt(figure, point)?.id : undefined;
    const port = map.ports.find((candidate) => candidate.port === id);
    if (!port) return;
    picker.chooseElement(port);
    const { top, bottom } = byId('explorer').getBoundingClientRect();
    if (bottom < innerHeight || top > innerHeight) byId('explorer').scrollIntoView();
  };
  const slots = viewGroups(datasets[0]).flatMap((views) => {
    const inThrees = datasets.length === 1 && views.length === 3;
    const row = element('div', { className: inThrees ? 'plots three' : 'plots' });
    byId('views').append(row);
    return views.map((view) => {
      const slot = element('div', { className: 'slot' });
      row.append(slot);
      return { view, plots: new PlotGroup(slot, onTile), shown: '', opening: new Map<string, Figure[]>() };
    });
  });

  let latest = 0;
  async function show(choice: Choice): Promise<void> {
    const turn = ++latest;
    const selections = readers.map((reader) => ({ ...choice, reader }));
    const notes = selections.flatMap((selection, index) =>
      [whyNoArc(selection), thinningNote(selection)].flatMap((note) =>
        note ? `${labels[index] && `${labels[index]}: `}${note}` : [],
      ),
    );
    byId('selection-note').textContent = notes.join(' ');
    byId('explorer').setAttribute('aria-busy', 'true');
    let turnEndMs = 0;
    for (const slot of slots) {
      const key = selections.map((selection) => keyOf(slot.view, selection)).join();
      if (key === slot.shown) continue;
      if (performance.now() > turnEndMs) {
        await nextTurn();
        if (turn !== latest) return;
        turnEndMs = performance.now() + TURN_MS;
      }
      const figures = slot.opening.get(key) ?? sideBySide(selections.map(slot.view.figure), labels);
      // The page opens on the reference element, which has the most frequencies and is often returned to.
      if (slot.opening.size === 0) slot.opening.set(key, figures);
      slot.plots.show(figures);
      slot.shown = key;
    }
    byId('explorer').setAttribute('aria-busy', 'false');
  }
  const picker = new Picker(readers[0], (choice) => void show(choice));

  for (const link of document.querySelectorAll<HTMLElement>('a[data-port]')) {
    const { port, drive, hz } = link.dataset;
    link.onclick = () =>
      picker.choose({
        port: map.ports.filter((candidate) => candidate.port === Number(port))[0],
        drive: drives.find((candidate) => candidate === drive) ?? drives[0],
        ...(hz ? { frequencyHz: Number(hz) } : {}),
      });
  }
  return onTile;
}

/** Unlike a timer, a message is not held back in a tab that is out of sight. */
function nextTurn(): Promise<unknown> {
  const { port1, port2 } = new MessageChannel();
  port2.postMessage(null);
  return new Promise((resolve) => (port1.onmessage = resolve)).finally(() => port1.close());
}
