import type { Figure } from '../figure';
import { htmlDocument } from './document';
import { html } from './markup';

/** An offline page of plots, each of which saves as SVG, PNG or CSV. `notes` are paragraphs above them. */
export function figuresToHtml(
  title: string,
  figures: readonly Figure[],
  notes: readonly string[] = [],
): string {
  const body = html`<main>
    <header class="masthead"><h1>${title}</h1></header>
    ${notes.map((note) => html`<p>${note}</p>`)}
    <div class="plots" id="figures"></div>
  </main>`;
  return htmlDocument(title, body, { kind: 'report', figures: { figures }, datasets: [] });
}
