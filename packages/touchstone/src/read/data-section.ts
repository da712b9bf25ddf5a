import { ArraylabError } from '@arraylab/core';
import type { NetworkPoint, WaveDefinition } from '@arraylab/core';
import { waveDefinitionIn } from '../comments';
import { modeReferences } from '../mixed-mode';
import { parseDecimal } from '../numbers/decimal-text';
import { firstWord } from '../numbers/scanner';
import type { NumberScanner } from '../numbers/scanner';
import { toScattering } from '../parameters';
import { portCountOfName, UNIT_EXPONENTS } from '../types';
import type { NoisePoint, TouchstoneHeader } from '../types';
import { quote } from './diagnostics';
import type { Diagnostics } from './diagnostics';
import type { HeaderBuilder } from './header-builder';
import { lineText } from './line-feed';
import { PointCollector } from './point-collector';
import { PortImpedances } from './port-impedances';
import { numbersPerMatrix, storedMatrix } from './stored-matrix';

const THOUSANDS_OR_DECIMAL = /^[1-9]\d{0,2}([.,])\d{3}$/;
const NOISE_NUMBERS = 5;
/** About the largest double. */
const LARGEST_DB = 6160;

/** Turns the lines of numbers after the header into points and noise parameters. */
export class DataSection {
  /** Unknown until the first point ends, if nothing states the port count. */
  header?: TouchstoneHeader;
  /** Finished points. The reader takes them away. */
  readonly points: NetworkPoint[] = [];
  readonly noise: NoisePoint[] = [];
  readonly impedances: PortImpedances;
  lastLine = 0;
  private readonly collector: PointCollector;
  private readonly isVersion1: boolean;
  private referenceOhms: Float64Array = new Float64Array(0);
  private waves?: WaveDefinition;
  private isInNoise = false;
  private pointsRead = 0;
  private lastHz = -Infinity;
  /** The most numbers that the version allows on a line. */
  private widestLine = Infinity;

  constructor(
    private readonly builder: HeaderBuilder,
    private readonly scanner: NumberScanner,
    private readonly diagnostics: Diagnostics,
  ) {
    this.isVersion1 = !builder.isVersion2;
    this.collector = new PointCollector(diagnostics, this.isVersion1);
    this.impedances = new PortImpedances(diagnostics);
    if (!this.isVersion1 && builder.portCount === undefined) diagnostics.warn('[Number of Ports] is missing');
    const referenceCount = builder.statedReferences.length;
    const portCount =
      builder.portCount ??
      portCountOfName(diagnostics.name) ??
      (referenceCount > 1 ? referenceCount : undefined);
    if (portCount !== undefined) this.settleHeader(portCount);
  }

  /** Takes the line that the scanner has just read from `bytes`. */
  addLine(bytes: Uint8Array, lineStart: number): void {
    const { collector, diagnostics } = this;
    const { values, count } = this.scanner;
    this.lastLine = diagnostics.line;
    if (count > this.widestLine) diagnostics.warn('version 1 allows only four pairs of numbers on a line');
    if (collector.continues(count)) return collector.extend(values, count);

    this.endPoint();
    const frequencyHz = this.frequencyOf(bytes, lineStart);
    const isTwoPort = this.isVersion1 && collector.portCount === 2;
    this.isInNoise ||= isTwoPort && count === NOISE_NUMBERS && frequencyHz <= this.lastHz;
    if (this.isInNoise) return this.addNoise(frequencyHz);
    if (frequencyHz <= this.lastHz) diagnostics.warn('the frequencies do not increase');
    this.lastHz = frequencyHz;
    collector.start(frequencyHz, values, count);
  }

  startNoise(): void {
    this.endPoint();
    if (this.collector.portCount !== 2) this.diagnostics.fail('only a two-port can have noise data');
    this.isInNoise = true;
  }

  /** `isMarked` says that [End] was there, so that nothing was cut off. */
  end(isMarked: boolean): TouchstoneHeader {
    const { builder, collector, diagnostics } = this;
    const failShort = (cause: string): never =>
      isMarked
        ? diagnostics.fail(cause)
        : diagnostics.failTruncated(cause, this.lastLine || diagnostics.line);
    if (collector.firstLine > 0 && collector.needed < Infinity && !collector.isWhole) {
      failShort(
        `the data ends after ${collector.filled + 1} of the ${collector.needed + 1} numbers that the ` +
          `${collector.portCount}-port point on line ${collector.firstLine} needs`,
      );
    }
    this.endPoint();
    const header = this.header ?? diagnostics.fail('there is no network data');
    for (const [stated, found, kind] of [
      [header.pointCount, this.pointsRead, 'frequencies'],
      [builder.noiseCount, this.noise.length, 'noise frequencies'],
    ] as const) {
      const cause = `the header announces ${stated} ${kind} and the file has ${found}`;
      if (stated !== undefined && found < stated) failShort(cause);
      if (stated !== undefined && found > stated)
        diagnostics.fail(`${cause}; correct the header or the data`);
    }
    return header;
  }

  /** Read from the text, so that the unit moves the decimal point and 2.9 GHz is exactly 2.9e9 Hz. */
  private frequencyOf(bytes: Uint8Array, lineStart: number): number {
    const { diagnostics } = this;
    const word = firstWord(bytes, lineStart);
    const mark = this.scanner.sawComma ? THOUSANDS_OR_DECIMAL.exec(word)?.[1] : undefined;
    if (mark && lineText(bytes, lineStart).includes(mark === ',' ? '.' : ',')) {
      diagnostics.fail(
        `${quote(word)} is ambiguous, since its line has both points and commas; use no thousands marks`,
      );
    }
    const frequencyHz =
      parseDecimal(word, UNIT_EXPONENTS[this.builder.options?.frequencyUnit ?? 'GHz']) ?? -1;
    if (frequencyHz < 0) {
      diagnostics.fail(
        `a point has to start with a frequency, not ${quote(word)}; check the lines before it too`,
      );
    }
    return frequencyHz;
  }

  private settleHeader(portCount: number): TouchstoneHeader {
    const header = this.builder.finish(this.builder.checkPortCount(portCount));
    const { mixedModeOrder, declaredReferenceOhms, parameter, comments } = header;
    this.referenceOhms = mixedModeOrder
      ? this.located(() => modeReferences(mixedModeOrder, declaredReferenceOhms))
      : declaredReferenceOhms;
    const isComplex = declaredReferenceOhms.some((value, at) => at % 2 === 1 && value !== 0);
    if (isComplex && parameter !== 'S')
      this.diagnostics.fail(`${parameter}-parameters need a real reference`);
    // Only scikit-rf writes a complex R, and power waves are its default.
    this.waves = waveDefinitionIn(comments) ?? (isComplex ? 'power' : undefined);
    if (this.isVersion1) this.widestLine = 9;
    this.collector.portCount = portCount;
    this.collector.needed = numbersPerMatrix(header);
    return (this.header = header);
  }

  private located<Result>(work: () => Result, line?: number): Result {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof ArraylabError)) throw error;
      const isSingular = error.code === 'SINGULAR_MATRIX';
      return this.diagnostics.fail(
        isSingular ? 'this point has no S-parameters; check its numbers' : error.message,
        line,
      );
    }
  }

  private inferHeader(): TouchstoneHeader {
    const { filled, firstLine } = this.collector;
    const portCount = Math.sqrt(filled / 2);
    if (!Number.isInteger(portCount) || portCount === 0) {
      this.diagnostics.fail(
        `the first point has ${filled + 1} numbers, which fits no port count. Check that it is whole, and ` +
          'give the file an extension such as .s4p',
        firstLine,
      );
    }
    const header = this.settleHeader(portCount);
    if (!this.collector.isWhole) this.diagnostics.fail('a triangular matrix needs [Number of Ports]');
    return header;
  }

  private endPoint(): void {
    const { collector, diagnostics } = this;
    const { firstLine, frequencyHz } = collector;
    if (firstLine === 0) return;
    const header = this.header ?? this.inferHeader();
    if (!collector.isWhole) diagnostics.fail(`the point has only ${collector.filled + 1} numbers`, firstLine);
    const { portCount, parameter } = header;
    const values = collector.take();
    if (this.scanner.sawNonFinite || header.format === 'DB')
      this.checkFinite(values, header.format === 'DB', firstLine);
    let s = storedMatrix(values, header, portCount === 2 && this.builder.twoPortOrder !== '12_21');
    const fromComments = this.impedances.take(header, this.builder.statedReferences.length > 0, firstLine);
    let { referenceOhms } = this;
    if (parameter !== 'S') {
      s = this.located(
        () => toScattering(s, parameter, this.isVersion1 ? undefined : referenceOhms),
        firstLine,
      );
    } else if (fromComments && !header.mixedModeOrder) referenceOhms = fromComments;
    this.pointsRead++;
    this.points.push({
      frequencyHz,
      s,
      referenceOhms: referenceOhms.slice(),
      ...(this.waves && { waves: this.waves }),
    });
  }

  /** An entry with a `nan` in either part was not measured. `-inf` is a number only in dB. */
  private checkFinite(values: Float64Array, isDb: boolean, line: number): void {
    for (let at = 0; at < values.length; at += 2) {
      const isInfinite = isDb ? values[at] > LARGEST_DB : values[at] === -Infinity;
      if (isInfinite || values[at + 1] === -Infinity)
        this.diagnostics.fail('this point holds an infinite value', line);
      if (Number.isNaN(values[at] + values[at + 1])) values[at] = values[at + 1] = NaN;
    }
  }

  private addNoise(frequencyHz: number): void {
    const { values, count } = this.scanner;
    if (count !== NOISE_NUMBERS || !values.subarray(0, count).every(Number.isFinite)) {
      this.diagnostics.fail(
        `a line of noise data needs ${NOISE_NUMBERS} finite numbers, and this has ${count}`,
      );
    }
    const referenceOhms = this.builder.options?.references[0]?.re ?? 50;
    this.noise.push({
      frequencyHz,
      minimumFigureDb: values[1],
      optimumMagnitude: values[2],
      optimumAngleDeg: values[3],
      resistanceOhms: this.isVersion1 ? values[4] * referenceOhms : values[4],
      referenceOhms,
    });
  }
}
