import type { RadarBias } from '@arraylab/core/patterns';

/** Half of the last digit that is shown. */
const VISIBLE_DB = 0.005;

/** Says why, if correction makes the ZDR bias over a beam larger. */
export function explainCorrectedBias(bias: { uncorrected: RadarBias; corrected: RadarBias }): string[] {
  const isWorse = (['simultaneous', 'alternate'] as const).some(
    (mode) => Math.abs(bias.corrected[mode].zdrDb) > Math.abs(bias.uncorrected[mode].zdrDb) + VISIBLE_DB,
  );
  return isWorse
    ? [
        'Correction makes a ZDR bias larger here. It removes only the bias on the axis, which was partly cancelling that of the rest of the beam, where the H and V patterns differ. A narrower beam leaves less.',
      ]
    : [];
}
