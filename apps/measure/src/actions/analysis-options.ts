import { ARRAY_PRESETS, dbToAmplitude, DRIVES, parseTaper } from '@arraylab/core';
import type { AnalysisOptions, ArrayPreset, Drive, PortMap } from '@arraylab/core';
import type { Slab } from '@arraylab/core/design';
import {
  misuse,
  parseBetween,
  parseChoice,
  parsePortList,
  parseQuantity,
  splitList,
} from '@arraylab/core/internal';
import { readWeightsCsv } from '@arraylab/files';
import type { ArrayOptions, OpenInputOptions } from '@arraylab/files';
import { readUncertainty } from '../config/read-uncertainty';
import { parseBand } from '../config/specification-schema';
import { inCommandTerms } from '../terminal/command-terms';
import { warn } from '../terminal/output';

/** Engineers often give a return loss or a VSWR, and neither can be told from the other. */
function parseLimit(limit: string): number {
  if (parseQuantity(limit, 'ratio', '--limit') > 0) {
    throw misuse(
      `--limit: "${limit}" is above 0 dB. Give the highest ARC as a negative level: -10dB for a return loss of 10 dB, or -9.54dB for a VSWR of 2.`,
    );
  }
  return parseBetween(limit, 'ratio', '--limit', -100, 0);
}

/** The options that `arc`, `analyze` and `compare` share. */
export interface DriveOptions extends ArrayOptions, Pick<OpenInputOptions, 'z0' | 'idleLoads'> {
  readonly pol?: string;
  readonly taper?: string;
  readonly weights?: string;
  readonly within?: string;
  readonly noise?: string;
  readonly uncertainty?: string;
  readonly json?: boolean;
}

export interface SpecificationOptions extends DriveOptions {
  readonly limit?: string;
  readonly cone?: string;
  readonly band?: string;
  readonly cuts?: string;
  readonly er?: string;
  readonly height?: string;
  readonly simulated?: boolean;
}

function parseDrive(text: string): Drive {
  // Without this the minus would fold away, and give the other slant.
  return /^slant\s*-\s*45$/i.test(text) ? 'slant135' : parseChoice(text, DRIVES, '--pol');
}

export async function parseDriveOptions(options: DriveOptions, map: PortMap): Promise<AnalysisOptions> {
  const { pol, taper, weights, within, noise, uncertainty } = options;
  const truncateAtM = within === undefined ? undefined : parseQuantity(within, 'length', '--within');
  if (truncateAtM !== undefined && !(truncateAtM > 0)) throw misuse('--within has to be above zero.');
  return {
    drives: pol === undefined ? undefined : [...new Set(splitList(pol).map(parseDrive))],
    weighting: {
      ...(taper !== undefined && { taper: parseTaper(taper) }),
      ...(weights !== undefined && { weights: await readWeightsCsv(weights, map, warn) }),
    },
    truncateAtM,
    ...(uncertainty !== undefined && {
      uncertainty: /^ordinary$/i.test(uncertainty) ? {} : await readUncertainty(uncertainty),
    }),
    noise:
      noise === undefined ? undefined : dbToAmplitude(parseBetween(noise, 'ratio', '--noise', -200, -10)),
  };
}

function parseSubstrate({ er, height }: SpecificationOptions): Slab | undefined {
  if (er === undefined && height === undefined) return undefined;
  if (er === undefined || height === undefined) throw misuse('A substrate needs both --er and --height.');
  const heightM = parseQuantity(height, 'length', '--height');
  if (!(heightM > 0)) throw misuse('--height has to be above zero.');
  return { permittivity: parseBetween(er, 'number', '--er', 1, 1000), heightM };
}

export async function parseAnalysisOptions(
  options: SpecificationOptions,
  map: PortMap,
): Promise<AnalysisOptions> {
  const { limit, cone, band, cuts, array, simulated } = options;
  const presets: Readonly<Partial<Record<string, ArrayPreset>>> = ARRAY_PRESETS;
  const preset = presets[array?.trim().toLowerCase() ?? ''];
  const parsePhi = (phi: string): number => parseBetween(phi, 'angle', '--cuts', -360, 360);
  return {
    ...(await parseDriveOptions(options, map)),
    specification: {
      maxArcDb: limit === undefined ? undefined : parseLimit(limit),
      coneDeg: cone === undefined ? undefined : parseBetween(cone, 'angle', '--cone', 0, 90),
      bandHz: band === undefined ? undefined : parseBand(band, '--band'),
    },
    cutsPhiDeg: cuts === undefined ? preset?.cutsPhiDeg : [...new Set(splitList(cuts).map(parsePhi))],
    substrate: parseSubstrate(options) ?? preset?.substrate,
    simulated,
    rewordFinding: inCommandTerms,
  };
}

/** `all`, or a list of ports that the map has. */
export function parseMappedPorts(text: string, map: PortMap, flag: string): number[] {
  const known = map.ports.map(({ port }) => port);
  const ports = text.trim().toLowerCase() === 'all' ? known : parsePortList(text, flag);
  const unknown = ports.find((port) => !known.includes(port));
  if (unknown) throw misuse(`${flag}: the port map has no port ${unknown}.`);
  return ports;
}
