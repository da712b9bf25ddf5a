// The report's part on beams over the scan sector, which needs the ports' embedded patterns.
import type { Beam } from '@arraylab/core';
import type { RadarBias, SectorLimit, SectorVerdict } from '@arraylab/core/patterns';
import { explainCorrectedBias } from '../bias-words';
import type { Figure } from '../figure';
import { biasMaps, levelMaps } from '../views/sector-figures';
import type { SectorMap } from '../views/sector-figures';
import { brief, decibels, fixed, frequency } from '../words';
import { html } from './markup';
import type { Content, Markup } from './markup';
import { bullets, facts, table } from './parts';
import { OUTCOME_WORDS } from './verdict';

const at = (beam: Beam | null): string =>
  beam ? `θ\u00a0${fixed(beam.thetaDeg, 1)}°, φ\u00a0${fixed(Math.round(beam.phiDeg) % 360, 0)}°` : '';

function limitsTable({ crossPol, mismatch, isolation }: SectorVerdict): Content {
  const row = (name: string, sign: string, limit: SectorLimit | null, digits: number): Content[][] =>
    limit
      ? [
          [
            name,
            `${sign}\u00a0${decibels(limit.limitDb, digits - 1)}`,
            limit.worstDb === Infinity ? 'perfect' : decibels(limit.worstDb, digits),
            at(limit.beam),
            html`<b class="${limit.outcome}">${OUTCOME_WORDS[limit.outcome]}</b>`,
          ],
        ]
      : [];
  return table(
    ['Weather radar requirement', 'Limit', 'Worst', 'At', 'Result'],
    [
      ...row('Cross-polarization, Ludwig 3', '≤', crossPol, 1),
      ...row('H/V co-polar mismatch', '≤', mismatch, 2),
      ...row('Isolation of an element’s two ports', '≥', isolation, 1),
    ],
  );
}

function biasTable({ uncorrected, corrected }: NonNullable<SectorVerdict['bias']>): Content {
  const row = (mode: keyof RadarBias, stage: string, bias: RadarBias): string[] => [
    `${mode === 'alternate' ? 'Alternate' : 'Simultaneous'}, ${stage}`,
    decibels(Math.abs(bias[mode].zdrDb), 2),
    fixed(Math.abs(bias[mode].phiDpDeg), 2, '°'),
    fixed(Math.abs(bias[mode].rhoHv), 4),
    mode === 'alternate' ? decibels(bias.alternate.ldrDb) : 'not measured',
  ];
  return table(
    ['Largest bias in the cone', 'ZDR', 'PhiDP', 'rhoHV', 'LDR of spheres'],
    (['simultaneous', 'alternate'] as const).flatMap((mode) => [
      row(mode, 'uncorrected', uncorrected),
      row(mode, 'corrected', corrected),
    ]),
  );
}

function extremes(verdict: SectorVerdict): Markup {
  const { highestGain, lowestGain, lowestIxr, broadsideMismatchDb, calibratedMismatch } = verdict;
  return facts([
    [
      'Gain',
      highestGain &&
        lowestGain &&
        `${fixed(highestGain.db, 2)}\u00a0dBi at most, and ${fixed(lowestGain.db, 2)}\u00a0dBi at ${at(lowestGain)}`,
    ],
    ['Lowest IXR', lowestIxr && `${decibels(lowestIxr.db)} at ${at(lowestIxr)}`],
    [
      'H less V',
      calibratedMismatch &&
        `${decibels(broadsideMismatchDb, 2)} at broadside; up to ${decibels(calibratedMismatch.db, 2)} once that is calibrated out`,
    ],
  ]);
}

export interface SectorSection {
  readonly body: Markup;
  /** By the id of the element that takes them. */
  readonly figures: Record<string, readonly Figure[]>;
}

/** The maps are in AZ/EL, then in u/v. */
export function sectorSection([azEl, uv]: readonly SectorMap[], remarks: readonly string[]): SectorSection {
  const { verdict } = azEl;
  const { bias, outcome } = verdict;
  const figures = {
    'sector-plots': levelMaps(azEl),
    ...(bias && {
      'bias-plots': biasMaps(azEl, 'uncorrected'),
      'corrected-plots': biasMaps(azEl, 'corrected'),
    }),
    'sector-uv-plots': [...levelMaps(uv), ...biasMaps(uv, 'uncorrected'), ...biasMaps(uv, 'corrected')],
  };
  const body = html`<section id="sector">
    <h2>Beams over the scan sector</h2>
    <div class="verdict ${outcome}">
      <h3>Polarization of every beam to ${brief(verdict.coneDeg)}°, at ${frequency(verdict.frequencyHz)}</h3>
      <p class="outcome"><strong>${OUTCOME_WORDS[outcome]}</strong></p>
      ${extremes(verdict)}
    </div>
    ${bullets(remarks)} ${limitsTable(verdict)}
    <p class="note">
      Each point of a map is one beam, steered there. Azimuth is toward +x, and elevation toward +y. The
      colours are fitted to the cone, and may be clipped outside it.
    </p>
    <div class="plots three" id="sector-plots"></div>
    ${
      bias &&
      html`<h3>Bias in a weather radar’s measurements</h3>
        <p class="note">
          The target is spheres that fill the beam, at the PhiDP that is worst for each figure, and the echo
          is taken ${bias.over === 'axis' ? 'on the beam’s axis' : 'over the main lobe'}. Uncorrected, the H
          and V channels are calibrated at broadside only. Corrected, each beam’s own matrix, which
          correction.csv holds, is applied on transmit and on receive. That is exact on the beam’s axis, so
          what is left comes from the width of the beam.
        </p>
        ${biasTable(bias)} ${bullets(explainCorrectedBias(bias))}
        <div class="plots three" id="bias-plots"></div>
        <details>
          <summary>The bias after correction</summary>
          <div class="plots three" id="corrected-plots"></div>
        </details>`
    }
    <details>
      <summary>The same maps in u and v</summary>
      <div class="plots three" id="sector-uv-plots"></div>
    </details>
  </section>`;
  return { body, figures };
}
