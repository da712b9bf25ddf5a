import { LOWEST_ANTENNA_HZ } from '../arguments';
import { findLattice } from '../array/lattice';
import { checkPortMap, describeElement, isOnElement, lastPort, referenceElementOf } from '../array/port-map';
import type { ElementId, PortMap } from '../array/port-map';
import { ArraylabError } from '../errors';
import { isMeasured } from '../network/matrix';
import type { ComplexMatrix } from '../network/matrix';
import { checkPoint } from '../network/network';
import type { NetworkPoint } from '../network/network';
import { matrixRow, truncateCoupling } from '../scan/active';
import { checkFits } from '../scan/checks';
import { createExcitation, polarizationsOf } from '../scan/excitation';
import type { Drive, Weighting } from '../scan/excitation';
import type { PointUncertainty } from '../scan/uncertainty';
import type { Slab } from '../substrate/slab';
import { DriveScan } from './drive-scan';
import type { ScanSettings } from './drive-scan';
import { Diagnoser } from './diagnosis/diagnoser';
import { describeLeftOut, lowestRadiatingHz, spacingWarnings } from './radiating';
import { describeReference, findBlindSpots, gainMismatch, predictTrouble } from './reference';
import { remarksOn } from './remarks';
import { SCANS_ELSEWHERE } from './scan-elsewhere';
import type { Specification, Summary } from './summary';
import { isInBand, judgePort, mayFailBetweenPoints, verdictOf, withoutPasses } from './verdict';
import { ZeroReflections } from './zero-reflections';

/** What an `ArrayAnalyzer` judges, and how it drives the array. Every setting has a default. */
export interface AnalysisSettings {
  /** By default -10 dB, to 45 degrees, across all the frequencies that are added. */
  readonly specification?: Partial<Specification>;
  /** By default each polarization alone. */
  readonly drives?: readonly Drive[];
  readonly weighting?: Weighting;
  /** By default 0, 45 and 90 degrees. */
  readonly cutsPhiDeg?: readonly number[];
  /** For the surface-wave predictions. */
  readonly substrate?: Slab;
  /** Leaves out the couplings beyond this distance, for a matrix measured only that far. */
  readonly truncateAtM?: number;
  /** Rewrites each finding's message and each remark on AEP, so that a program can put its own names on the options between backticks. */
  readonly rewordFinding?: (message: string) => string;
}

/** What only the caller knows about the data. */
export interface AnalysisSource {
  readonly name: string;
  readonly simulated?: boolean;
  readonly uncertainty?: Summary['uncertainty'];
  /** False for data that a low ARC does not vindicate, such as uncorrected data. What does not fail is `incomplete`. */
  readonly canPass?: boolean;
  readonly warnings?: readonly string[];
  readonly notes?: readonly string[];
}

/** The map's reference element, or the most central of those whose rows were measured. */
export function measuredReferenceElement(map: PortMap, s: ComplexMatrix): ElementId {
  checkFits('port map', lastPort(map), s.size);
  const central = referenceElementOf(map);
  const measured = map.ports.filter(({ port, polarization }) =>
    map.ports.every(
      (other) => other.polarization !== polarization || isMeasured(s, port - 1, other.port - 1),
    ),
  );
  const isSettled =
    map.referenceElement || measured.length === 0 || measured.some((port) => isOnElement(port, central));
  return isSettled ? central : referenceElementOf({ ports: measured });
}

function sharedResistance(referenceOhms: Float64Array): number | null {
  const isShared = referenceOhms.every((value, at) => value === (at % 2 === 0 ? referenceOhms[0] : 0));
  return isShared ? referenceOhms[0] : null;
}

interface AnalysisState {
  readonly settings: ScanSettings;
  readonly scans: readonly DriveScan[];
  readonly portCount: number;
  readonly rows: ReadonlyMap<number, Float64Array[]>;
}

/** Judges and diagnoses an array from its matrices, which it takes one at a time and in ascending frequency. */
export class ArrayAnalyzer {
  readonly drives: readonly Drive[];
  readonly cutsPhiDeg: readonly number[];
  readonly cellAreaM2: number | undefined;
  private readonly lattice;
  private readonly excitations;
  private readonly radiatesFromHz;
  private readonly zeros;
  private diagnoser;
  private frequenciesHz: number[] = [];
  private leftOutHz: number[] = [];
  private readonly resistances = new Set<number | null>();
  private started?: AnalysisState;

  constructor(
    private readonly map: PortMap,
    private readonly settings: AnalysisSettings = {},
  ) {
    checkPortMap(map);
    this.drives = settings.drives ?? polarizationsOf(map);
    this.cutsPhiDeg = settings.cutsPhiDeg ?? [0, 45, 90];
    this.lattice = findLattice(map);
    this.diagnoser = new Diagnoser(map);
    this.zeros = new ZeroReflections(map);
    this.radiatesFromHz = lowestRadiatingHz(map);
    this.cellAreaM2 = map.cellAreaM2 ?? this.lattice?.cellAreaM2;
    this.excitations = this.drives.map((drive) => createExcitation(map, drive, settings.weighting));
  }

  /** In a partial matrix it depends on which rows were measured, so it is final once a point has been added. */
  get referenceElement(): ElementId {
    return this.started?.settings.referenceElement ?? referenceElementOf(this.map);
  }

  /** Returns the point as it was analysed, which is truncated if the settings ask for that. */
  add(measured: NetworkPoint, uncertainty?: PointUncertainty): NetworkPoint {
    const { specification, truncateAtM } = this.settings;
    checkPoint(measured, 'point');
    checkFits('port map', lastPort(this.map), measured.s.size);
    const point =
      truncateAtM === undefined
        ? measured
        : { ...measured, s: truncateCoupling(measured.s, this.map, truncateAtM) };
    this.forgetNonRadiating(point.frequencyHz);
    const { scans, rows } = (this.started ??= this.start(point.s));
    const isJudged = isInBand(point.frequencyHz, specification?.bandHz ?? [0, Infinity]);
    if (!SCANS_ELSEWHERE.get(this)?.(scans, point, isJudged, uncertainty))
      for (const scan of scans) scan.add(point, isJudged, uncertainty);
    for (const [port, list] of rows) list.push(matrixRow(point.s, port).slice());
    this.diagnoser.add(measured, isJudged, uncertainty);
    this.zeros.add(measured.s);
    this.frequenciesHz.push(point.frequencyHz);
    this.resistances.add(sharedResistance(point.referenceOhms));
    return point;
  }

  summary(source: AnalysisSource): Summary {
    const { map, frequenciesHz, lattice, cutsPhiDeg } = this;
    const [lowHz, highHz] = this.settings.specification?.bandHz ?? [
      frequenciesHz[0],
      frequenciesHz[frequenciesHz.length - 1],
    ];
    const startsTooLow = this.leftOutHz.length > 0 && lowHz < this.radiatesFromHz;
    const bandHz = [startsTooLow ? frequenciesHz[0] : lowHz, highHz] as const;
    const judgedHz = frequenciesHz.filter((frequencyHz) => isInBand(frequencyHz, bandHz));
    if (!this.started || judgedHz.length === 0) {
      throw new ArraylabError('NO_DATA', `${source.name} has no frequency in the band to analyse.`);
    }
    const { settings, scans, rows, portCount } = this.started;
    const { maxArcDb, coneDeg, referenceElement } = settings;
    const specification = { maxArcDb, coneDeg, bandHz };
    const offCentre = (frequencyHz: number): number => Math.abs(frequencyHz - (bandHz[0] + bandHz[1]) / 2);
    const centreHz = judgedHz.reduce((best, other) => (offCentre(other) < offCentre(best) ? other : best));
    const keyHz = [...new Set([judgedHz[0], centreHz, judgedHz[judgedHz.length - 1]])];

    const tracks = scans.flatMap((scan) => scan.tracks);
    const ports = tracks.map((track) => this.zeros.withhold(judgePort(track, frequenciesHz, specification)));
    const data = { ...settings, frequenciesHz, rows, cutsPhiDeg };
    const references = scans.flatMap(({ tracks, excitation }) =>
      tracks.filter(({ port }) => rows.has(port.port)).map((track) => ({ track, excitation })),
    );
    const { substrate } = this.settings;
    const highest = scans
      .flatMap((scan) => scan.highest ?? [])
      .sort((a, b) => b.arc - a.arc)
      .at(0);
    const summary: Summary = {
      format: 'arraylab-summary',
      version: 1,
      source: {
        name: source.name,
        portCount,
        simulated: source.simulated ?? false,
        referenceOhms: this.resistances.size === 1 ? [...this.resistances][0] : null,
      },
      array: {
        elementCount: new Set(map.ports.map(({ column, row }) => describeElement([column, row]))).size,
        polarizations: polarizationsOf(map),
        lattice: lattice ?? null,
        cellAreaM2: this.cellAreaM2 ?? null,
        referenceElement,
        substrate: substrate ?? null,
      },
      specification,
      weighting: this.settings.weighting ?? {},
      truncatedAtM: this.settings.truncateAtM ?? null,
      cutsPhiDeg,
      frequenciesHz,
      centreHz,
      verdict: {
        referenceElement: verdictOf(ports.filter(({ port }) => rows.has(port))),
        everyElement: verdictOf(ports),
      },
      uncertainty: source.uncertainty ?? 'none',
      ...(highest?.budget && { errorBudget: highest.budget }),
      diagnosis: this.diagnoser.result(this.settings.rewordFinding),
      warnings: [
        ...(source.warnings ?? []),
        ...this.zeros.warnings(),
        ...spacingWarnings(map, frequenciesHz[0], frequenciesHz[frequenciesHz.length - 1]),
      ],
      notes: [...(source.notes ?? []), ...describeLeftOut(this.leftOutHz)],
      reference: references.map(({ track, excitation }) =>
        describeReference(data, track, excitation, frequenciesHz.indexOf(centreHz)),
      ),
      drives: scans.map((scan) => scan.result()),
      gainMismatch: gainMismatch(data),
      blindSpots: references.flatMap(({ track, excitation }) =>
        keyHz.flatMap((frequencyHz) =>
          findBlindSpots(data, track, excitation, frequenciesHz.indexOf(frequencyHz)),
        ),
      ),
      predictions: keyHz.flatMap((frequencyHz) =>
        cutsPhiDeg.flatMap((phiDeg) =>
          lattice && frequencyHz >= LOWEST_ANTENNA_HZ
            ? predictTrouble(lattice, substrate, frequencyHz, phiDeg)
            : [],
        ),
      ),
      ports: [...ports].sort((a, b) => a.port - b.port),
    };
    const marginal = tracks.filter(
      (track, index) =>
        ports[index].outcome === 'pass' && mayFailBetweenPoints(track, frequenciesHz, specification),
    );
    const judged = source.canPass === false ? withoutPasses(summary) : summary;
    return { ...judged, ...remarksOn(judged, map, [...new Set(marginal.map(({ port }) => port.port))]) };
  }

  /** Starts afresh at the first frequency that can radiate. Data or a band that has none is analysed as it is. */
  private forgetNonRadiating(nextHz: number): void {
    const { frequenciesHz, radiatesFromHz } = this;
    const isFirst = frequenciesHz[frequenciesHz.length - 1] < radiatesFromHz && nextHz >= radiatesFromHz;
    if (!isFirst || Number(this.settings.specification?.bandHz?.[1]) < radiatesFromHz) return;
    this.leftOutHz = frequenciesHz;
    this.frequenciesHz = [];
    this.started = undefined;
    this.diagnoser = new Diagnoser(this.map);
  }

  private start(s: ComplexMatrix): AnalysisState {
    const { map, cellAreaM2 } = this;
    const { maxArcDb = -10, coneDeg = 45 } = this.settings.specification ?? {};
    const referenceElement = measuredReferenceElement(map, s);
    const settings = { map, maxArcDb, coneDeg, referenceElement, cellAreaM2 };
    return {
      settings,
      scans: this.drives.map((drive, index) => new DriveScan(drive, this.excitations[index], settings)),
      portCount: s.size,
      rows: new Map(
        map.ports.filter((port) => isOnElement(port, referenceElement)).map(({ port }) => [port, []]),
      ),
    };
  }
}
