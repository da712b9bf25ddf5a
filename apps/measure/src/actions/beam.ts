import { ArraylabError, cx, powerToDb } from '@arraylab/core';
import type { Beam, PortMap } from '@arraylab/core';
import {
  describeElement,
  describeSource,
  fixed,
  formatCsv,
  isOnElement,
  isPartOfInfiniteArray,
  misuse,
  networkPointAt,
  parseBetween,
  parsePortList,
  parseQuantity,
} from '@arraylab/core/internal';
import { estimatePatterns, overallAccuracy, refinePatterns, steerBeam } from '@arraylab/core/patterns';
import type { PatternEstimate, RadarScene, SteeredBeam, SteerOptions } from '@arraylab/core/patterns';
import { openPatternSet } from '@arraylab/files';
import { parseElements } from '@arraylab/files/internal';
import { steeredBeamFigures } from '@arraylab/report';
import { replaceFile } from '@arraylab/touchstone';
import { present } from '../design/present';
import type { OutputOptions } from '../design/present';
import { inCommandTerms } from '../terminal/command-terms';
import { note } from '../terminal/output';
import { parseDriveOptions } from './analysis-options';
import { parseBeam } from './arc';
import type { ArcOptions } from './arc';
import { describeSteeredBeam } from './describe-steered-beam';
import { openArray } from './open-array';
import { parsePatternCheck } from './open-patterns';
import type { PatternSetOptions } from './open-patterns';

export interface BeamOptions extends ArcOptions, PatternSetOptions, OutputOptions {
  readonly patterns: string;
  readonly phaseBits?: string;
  readonly failed?: readonly string[];
  readonly failedPorts?: string;
  readonly phidp?: string;
  readonly transmitPhase?: string;
  readonly out?: string;
  readonly step?: string;
  readonly simulated?: boolean;
}

const TABLE_HEADER =
  'theta_deg,phi_deg,e_theta_re,e_theta_im,e_phi_re,e_phi_im,realized_gain_dbi,co_polar_dbi,cross_polar_dbi\n';

function parseFailures({ failed, failedPorts }: BeamOptions, map: PortMap): number[] {
  const ofElements = (failed ? parseElements(failed, '--failed') : []).flatMap((element) => {
    const feeds = map.ports.filter((port) => isOnElement(port, element));
    if (feeds.length === 0) throw misuse(`--failed: the array has no element ${describeElement(element)}.`);
    return feeds.map(({ port }) => port);
  });
  return [...ofElements, ...(failedPorts === undefined ? [] : parsePortList(failedPorts, '--failed-ports'))];
}

function parseScene({ phidp, transmitPhase }: BeamOptions): RadarScene {
  return {
    ...(phidp !== undefined && { phiDpDeg: parseQuantity(phidp, 'angle', '--phidp') }),
    ...(transmitPhase !== undefined && {
      transmitPhaseDeg: parseQuantity(transmitPhase, 'angle', '--transmit-phase'),
    }),
  };
}

/** Directions that the patterns do not reach are left out. */
function* tableOf({ fieldAt }: SteeredBeam, stepDeg: number): Generator<string> {
  yield TABLE_HEADER;
  for (let row = 0; row * stepDeg <= 90 + 1e-9; row++) {
    const rows = [];
    for (let column = 0; column * stepDeg < 360 - 1e-9; column++) {
      const [thetaDeg, phiDeg] = [row, column].map((index) => +(index * stepDeg).toFixed(9));
      const { eTheta, ePhi, coPolarDbi, crossPolarDbi } = fieldAt({ thetaDeg, phiDeg });
      const gainDbi = powerToDb(cx.abs2(eTheta) + cx.abs2(ePhi));
      if (Number.isNaN(gainDbi)) continue;
      const parts = [eTheta.re, eTheta.im, ePhi.re, ePhi.im].map((part) => +part.toPrecision(7));
      rows.push([
        thetaDeg,
        phiDeg,
        ...parts,
        ...[gainDbi, coPolarDbi, crossPolarDbi].map((db) => +db.toFixed(3)),
      ]);
    }
    yield formatCsv(rows);
  }
}

/** Where patterns are missing, the error also says why the model cannot stand in for them. */
async function steerFrom(
  { fields, selfTests }: PatternEstimate,
  map: PortMap,
  direction: Beam,
  options: SteerOptions,
): Promise<SteeredBeam> {
  return steerBeam(fields!, map, direction, options).catch((error: unknown) => {
    if (!(error instanceof ArraylabError && error.code === 'MISSING_PATTERNS')) throw error;
    const reason = selfTests?.reason ?? "it needs an element's H and V patterns, and found none that fit it";
    throw new ArraylabError(
      error.code,
      `${error.message} The finite-array model cannot supply them: ${reason}.`,
    );
  });
}

export async function runBeam(path: string, options: BeamOptions): Promise<void> {
  const frequencyHz = parseQuantity(options.freq, 'frequency', '--freq');
  const direction = parseBeam(options);
  const { phaseBits: bits, out } = options;
  const phaseBits = bits === undefined ? undefined : parseQuantity(bits, 'number', '--phase-bits');
  const stepDeg = parseBetween(options.step ?? '1', 'angle', '--step', 0.1, 90);
  const [scene, check] = [parseScene(options), parsePatternCheck(options)];
  const {
    inputs: [input],
    map,
  } = await openArray([path], options);
  const { drives, weighting } = await parseDriveOptions(options, map);
  if (drives && drives.length > 1)
    throw misuse('--pol takes one drive here; slant45 drives H and V together.');
  const failedPorts = parseFailures(options, map);
  const { simulated } = describeSource(input, { simulated: options.simulated });

  await present(async (warn) => {
    const remark = (message: string): void => warn(inCommandTerms(message));
    const { point, warnings } = await networkPointAt(input, map, frequencyHz);
    warnings.forEach(remark);
    const given = await openPatternSet(options.patterns, {
      portCount: input.portCount,
      frequencyHz,
      warn: remark,
    });
    const estimate = await estimatePatterns(point, map, {
      patterns: given,
      ...check,
      isPartOfArray: isPartOfInfiniteArray(input),
    });
    estimate.warnings.forEach(remark);
    const fields = await refinePatterns(estimate.fields!, point, map);
    const settings = { drive: drives?.[0], weighting, phaseBits, failedPorts, scene };
    const steered = await steerFrom({ ...estimate, fields }, map, direction, settings);
    const accuracy = overallAccuracy(estimate.ports.filter(({ port }) => steered.ports.includes(port)));
    const beam = { ...steered, ...accuracy, simulated };
    beam.warnings.forEach(remark);
    if (accuracy.method !== 'patterns') {
      warn(
        'Ports without a pattern of their own take it from the finite-array model, with an expected error of ' +
          `${fixed(accuracy.expectedErrorDb, 2)} dB in each one's gain. The error in low cross-polar levels and sidelobes can be larger.`,
      );
    }
    const notes = estimate.notes.map(inCommandTerms);
    if (out !== undefined) {
      await replaceFile(out, tableOf(beam, stepDeg));
      note(`Wrote ${out}`);
    }
    return {
      data: { ...beam, notes },
      lines: [...describeSteeredBeam(beam, scene.phiDpDeg), ...notes],
      figures: () => steeredBeamFigures(beam, { simulated }),
    };
  }, options);
}
