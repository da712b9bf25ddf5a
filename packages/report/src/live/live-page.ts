import { polarizationsOf } from '@arraylab/core';
import type { PortMap } from '@arraylab/core';
import { htmlDocument } from '../html/document';
import { html } from '../html/markup';
import { simulatedBadge } from '../html/parts';
import { counted } from '../words';

/**
 * The page that follows a run. Its server answers `GET state` with a `LiveSnapshot`, and takes
 * `POST pause`, `POST proceed` and `POST stop`.
 */
export function livePageHtml(map: PortMap): string {
  const body = html`<main class="live">
    <header class="masthead">
      <h1>Coupling measurement</h1>
      <span id="simulated" hidden>${simulatedBadge}</span>
      <p class="note">
        ${counted(map.ports.length, 'port')}, ${polarizationsOf(map).join(' and ')}. Closing this page does
        not disturb the run.
      </p>
    </header>
    <div id="prompt" role="alert" hidden>
      <p id="prompt-text"></p>
      <button id="answer">Continue</button>
    </div>
    <div id="status" class="verdict">
      <div class="status-line">
        <p class="outcome"><strong id="phase">Connecting</strong> <span id="message"></span></p>
        <div>
          <button id="pause">Pause</button> <button id="proceed">Continue</button>
          <button id="stop">Stop</button>
        </div>
      </div>
      <progress id="progress" aria-label="Progress"></progress>
      <div id="readings"></div>
    </div>
    <ul class="alerts" id="faults" aria-live="assertive"></ul>
    <ul class="alerts" id="warnings"></ul>
    <div class="plots" id="live-plots"></div>
    <div class="plots three" id="history-plots"></div>
    <ul class="alerts" id="retries"></ul>
  </main>`;
  return htmlDocument('arraylab run', body, { kind: 'live' });
}
