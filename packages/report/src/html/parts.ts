import type { RunRecord, Summary } from '@arraylab/core';
import { html } from './markup';
import type { Content, Markup } from './markup';

export const simulatedBadge = html`<span class="badge">Simulated data</span>`;

export const badges = ({ source }: Summary, record?: RunRecord): Content => [
  source.simulated && simulatedBadge,
  record?.correction.paths === 'none' && html` <span class="badge">No correction: includes the switch</span>`,
];

/** A path's last part. The whole of it is given with the other facts about the data. */
export const shortName = (name: string): string => /[^\\/]+(?=[\\/]*$)/.exec(name)?.[0] ?? name;

export const table = (headings: readonly string[], rows: readonly (readonly Content[])[]): Content =>
  rows.length > 0 &&
  html`<div class="scroll">
    <table>
      <thead>
        <tr>
          ${headings.map((heading) => html`<th>${heading}</th>`)}
        </tr>
      </thead>
      <tbody>
        ${rows.map(
          (row) =>
            html`<tr>
              ${row.map((cell) => html`<td>${cell}</td>`)}
            </tr>`,
        )}
      </tbody>
    </table>
  </div>`;

/** A fact with no value is left out. */
export const facts = (entries: readonly (readonly [name: string, value: Content])[]): Markup =>
  html`<dl>
    ${entries.map(
      ([name, value]) =>
        value &&
        html`<dt>${name}</dt>
          <dd>${value}</dd>`,
    )}
  </dl>`;

/** The first `count` items, and a line on the rest. */
export function firstOf(items: readonly string[], count: number): string[] {
  return items.length > count ? [...items.slice(0, count), `… and ${items.length - count} more`] : [...items];
}

export const bullets = (items: readonly string[]): Content =>
  items.length > 0 &&
  html`<ul>
    ${items.map((item) => html`<li>${item}</li>`)}
  </ul>`;

/** The page's script fills in the choices and the plots. */
export const explorerSection = html`<section id="explorer" aria-busy="true">
  <h2>One element</h2>
  <p class="note screen-only">Choose below, or click an element in any map of the array.</p>
  <div class="picker">
    <label
      >Element
      <select id="element"></select
    ></label>
    <label
      >Polarization
      <select id="feed"></select
    ></label>
    <label
      >Frequency
      <select id="frequency"></select
    ></label>
    <input type="range" id="frequency-slider" aria-label="Frequency slider" />
  </div>
  <p id="selection-note" class="note"></p>
  <div id="views"></div>
</section>`;
