import { fixed } from '@arraylab/core/internal';
import type { BeamMatch, RadarBias, SteeredBeam } from '@arraylab/core/patterns';
import { alignColumns, describeBeam, explainCorrectedBias } from '@arraylab/report/results';

const where = ({ thetaDeg, phiDeg }: { thetaDeg: number; phiDeg: number }): string =>
  `theta ${fixed(thetaDeg, 2)}, phi ${fixed(+phiDeg.toFixed(2) % 360, 2)} deg`;

/** Below this a level is the rounding error of an exact null. */
const NULL_DB = -200;

const level = (db: number): string => (db < NULL_DB ? 'none' : `${fixed(db, 2)} dB`);

const ldr = (db: number): string => (db < NULL_DB ? 'none' : fixed(db, 1));

const widths = ({ inPlane, across }: SteeredBeam['beamwidthDeg']): string =>
  `${fixed(inPlane, 2)} deg in the plane of the scan, ${fixed(across, 2)} deg across it`;

function describeMatch(match: BeamMatch, phiDpDeg?: number): string[] {
  const row = (label: string, mode: keyof RadarBias, bias: RadarBias): string[] => [
    `${mode}, ${label}`,
    fixed(bias[mode].zdrDb, 3),
    fixed(bias[mode].phiDpDeg, 2),
    fixed(bias[mode].rhoHv, 4),
    mode === 'alternate' ? ldr(bias.alternate.ldrDb) : '-',
  ];
  return [
    'H beam minus V beam:',
    `  Co-polar gain: ${fixed(match.mismatchDb, 2)} dB; shapes differ by up to ${fixed(match.shapeMismatchDb, 2)} dB within the half-power beam`,
    `  Peaks: ${fixed(match.pointingDifferenceDeg, 3)} deg apart`,
    `  Beamwidth: ${widths(match.beamwidthDifferenceDeg)}`,
    `IXR: ${match.ixrDb === Infinity ? 'infinite' : level(match.ixrDb)}`,
    `Radar bias for spheres that fill the beam, at ${phiDpDeg === undefined ? 'the worst PhiDP' : `a PhiDP of ${phiDpDeg} deg`}:`,
    ...alignColumns([
      ['', 'ZDR (dB)', 'PhiDP (deg)', 'rhoHV', 'LDR (dB)'],
      ...(['simultaneous', 'alternate'] as const).flatMap((mode) => [
        row('on axis', mode, match.biasOnAxis.uncorrected),
        row('whole beam', mode, match.biasOverBeam.uncorrected),
        row('corrected', mode, match.biasOverBeam.corrected),
      ]),
    ]).map((line) => `  ${line}`),
    ...explainCorrectedBias(match.biasOverBeam),
  ];
}

/** What `beam` prints. The first line is also the title of its page of plots. */
export function describeSteeredBeam(beam: SteeredBeam & { simulated: boolean }, phiDpDeg?: number): string[] {
  const { peak, sidelobe, match } = beam;
  return [
    `${beam.drive} beam at ${describeBeam(beam)}${beam.simulated ? ' (simulated data)' : ''}`,
    `Realized gain: ${fixed(beam.gainDbi, 2)} dBi`,
    `Cross-polarization (Ludwig 3): ${level(beam.crossPolDb)}; integrated over the two-way beam: ${level(beam.integratedCrossPolDb)}`,
    `Peak: ${fixed(peak.coPolarGainDbi, 2)} dBi co-polar at ${where(peak)}, a pointing error of ${fixed(beam.pointingErrorDeg, 2)} deg`,
    `Half-power beamwidth: ${widths(beam.beamwidthDeg)}`,
    `Highest sidelobe: ${sidelobe ? `${level(sidelobe.db)} at ${where(sidelobe)}` : 'none'}`,
    ...(match ? describeMatch(match, phiDpDeg) : []),
  ];
}
