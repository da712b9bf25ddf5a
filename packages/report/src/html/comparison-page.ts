import { amplitudeToDb } from '@arraylab/core';
import type { Comparison, Summary } from '@arraylab/core';
import type { Dataset } from '../data/dataset';
import type { ReportSource } from '../data/source';
import { differenceFigures, worstElementFigures } from '../views/summary-figures';
import { brief, decibels, driveName, frequency } from '../words';
import { htmlDocument } from './document';
import { html } from './markup';
import type { Markup } from './markup';
import { badges, bullets, explorerSection, facts, shortName } from './parts';
import { arrayLine, conventions, provenance } from './provenance';
import { beamAt, verdictSection } from './verdict';

interface Side {
  readonly summary: Summary;
  readonly source: ReportSource;
  readonly dataset: Dataset;
}

const size = (difference: number): string =>
  difference > 0 ? `${brief(difference, 3)} (${decibels(amplitudeToDb(difference))})` : '0';

function differences({ worstEntry, ports, notes }: Comparison): Markup {
  const worst = [...ports].sort((a, b) => b.arcDifference - a.arcDifference).at(0);
  const none = 'nothing was measured in both';
  return html`<div class="verdict">
    <h3>Largest complex differences between A and B</h3>
    ${facts([
      [
        'ARC',
        worst
          ? `${size(worst.arcDifference)} on port ${worst.port} (${driveName(worst.drive)}) at ${beamAt(worst)}`
          : none,
      ],
      [
        'Matrix entry',
        worstEntry
          ? `${size(worstEntry.difference)} in S(${worstEntry.ports.join(',')}) at ${frequency(worstEntry.frequencyHz)}`
          : none,
      ],
    ])}
    ${bullets(notes)}
  </div>`;
}

export function comparisonPage(sides: readonly Side[], comparison: Comparison): string {
  const eachSide = (content: (side: Side) => Markup): Markup =>
    html`<div class="sides">
      ${sides.map(
        (side) =>
          html`<div>
            <h2>${side.dataset.label}: ${side.source.name} ${badges(side.summary, side.source.record)}</h2>
            ${content(side)}
          </div>`,
      )}
    </div>`;
  const summaries = sides.map(({ summary }) => summary);
  const [facesA, facesB] = sides.map(({ summary, dataset }) =>
    worstElementFigures(summary, dataset.map, dataset.label, summaries),
  );
  const figures = {
    'difference-plots': differenceFigures(comparison, sides[0].dataset.map),
    'element-plots': facesA.flatMap((face, index) => [face, ...facesB.slice(index, index + 1)]),
  };
  const title = `Comparison: ${sides.map(({ source }) => shortName(source.name)).join(' against ')}`;
  const body = html`<main>
    <header class="masthead"><h1>${title}</h1></header>
    ${differences(comparison)}
    <section id="verdict">
      ${eachSide(
        ({ summary, source, dataset }) =>
          html`<p class="note">${arrayLine(summary, dataset)}</p>
            ${verdictSection(summary, source.record)}`,
      )}
    </section>
    <section id="array">
      <h2>The whole array</h2>
      <div class="plots" id="difference-plots"></div>
      <div class="plots" id="element-plots"></div>
    </section>
    ${explorerSection}
    <section id="data">
      ${eachSide(({ summary, source, dataset }) => provenance(summary, source, dataset))} ${conventions}
    </section>
  </main>`;
  return htmlDocument(title, body, {
    kind: 'report',
    figures,
    datasets: sides.map(({ dataset }) => dataset),
  });
}
