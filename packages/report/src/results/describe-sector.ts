import { fixed, formatFrequency } from '@arraylab/core/internal';
import type { Outcome } from '@arraylab/core';
import type { SectorLimit, SectorVerdict } from '@arraylab/core/patterns';
import { explainCorrectedBias } from '../bias-words';

/** The lines on the beams over the scan sector. `words` names each outcome. */
export function describeSector(
  verdict: SectorVerdict & { readonly warnings: readonly string[] },
  words: Readonly<Record<Outcome, string>>,
): string[] {
  const { coneDeg, frequencyHz, outcome, lowestIxr, bias } = verdict;
  const line = (name: string, limit: SectorLimit | null): string[] => {
    if (!limit) return [];
    const { beam } = limit;
    const where = beam
      ? ` at theta ${+beam.thetaDeg.toFixed(1)}, phi ${+beam.phiDeg.toFixed(1) % 360} deg`
      : '';
    const worst = limit.worstDb === Infinity ? 'perfect' : `worst ${fixed(limit.worstDb, 2)} dB`;
    return [`  ${name}: ${words[limit.outcome]}, ${worst}${where}; the limit is ${limit.limitDb} dB`];
  };
  const zdr = (stage: 'uncorrected' | 'corrected'): string =>
    (['simultaneous', 'alternate'] as const)
      .map((mode) => `${fixed(Math.abs(bias![stage][mode].zdrDb), 2)} dB ${mode}`)
      .join(', ');
  return [
    `Weather radar limits to ${coneDeg} deg at ${formatFrequency(frequencyHz)}: ${words[outcome]}`,
    ...line('cross-polarization', verdict.crossPol),
    ...line('H/V mismatch', verdict.mismatch),
    ...line('port isolation', verdict.isolation),
    ...(lowestIxr ? [`  lowest IXR: ${fixed(lowestIxr.db, 1)} dB`] : []),
    ...(bias ? [`  largest ZDR bias: ${zdr('uncorrected')}; corrected, ${zdr('corrected')}`] : []),
    ...(bias ? explainCorrectedBias(bias).map((reason) => `  ${reason}`) : []),
    ...verdict.warnings.map((warning) => `  ${warning}`),
  ];
}
