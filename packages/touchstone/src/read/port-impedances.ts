import { NOT_RENORMALIZED, PORT_IMPEDANCE } from '../comments';
import { NumberScanner, SCAN_PADDING } from '../numbers/scanner';
import { TOUCHSTONE_LIMITS } from '../types';
import type { TouchstoneHeader } from '../types';
import type { Diagnostics } from './diagnostics';

/**
 * Reads the `! Port Impedance` comments that HFSS puts after each point. They are the true references, and the
 * only ones in an export that was not renormalized.
 */
export class PortImpedances {
  private block?: number[];
  private blockLine = 0;
  private isBlockOpen = false;
  /** Whether points have a block, as the first one shows. */
  private isExpected?: boolean;
  private scanner?: NumberScanner;

  constructor(private readonly diagnostics: Diagnostics) {}

  /** Takes each comment among the data. */
  addComment(text: string): void {
    const label = PORT_IMPEDANCE.exec(text);
    if (label) {
      this.block = [];
      this.blockLine = this.diagnostics.line;
    } else if (!this.isBlockOpen) return;
    const scanner = (this.scanner ??= new NumberScanner());
    scanner.badWord = undefined;
    const numbers = text.slice(label?.[0].length).replace(/^!/, '');
    scanner.load(new TextEncoder().encode(numbers + '\n'.repeat(1 + SCAN_PADDING)));
    scanner.scan(0);
    this.isBlockOpen = scanner.badWord === undefined && (label !== null || scanner.count > 0);
    if ((this.block?.length ?? 0) > 2 * TOUCHSTONE_LIMITS.ports ** 2)
      this.diagnostics.failLimit('the Port Impedance comment does not end');
    for (let at = 0; this.isBlockOpen && at < scanner.count; at++) this.block?.push(scanner.values[at]);
  }

  /** The references of the point that has just ended, if comments gave them. */
  take(header: TouchstoneHeader, isDeclared: boolean, pointLine: number): Float64Array | undefined {
    const { block, diagnostics } = this;
    const { portCount, declaredReferenceOhms } = header;
    this.block = undefined;
    this.isBlockOpen = false;
    const isFirst = this.isExpected === undefined;
    const isRaw = isFirst && header.comments.some((comment) => NOT_RENORMALIZED.test(comment));
    if ((this.isExpected ??= block !== undefined) !== (block !== undefined)) {
      diagnostics.fail(
        'only some points have a Port Impedance comment, so the reference of the rest is unknown. ' +
          'The file may be truncated; export it again',
        pointLine,
      );
    }
    if (!block) {
      if (isRaw) {
        diagnostics.warn(
          `the data is not renormalized and no port impedances are given, so ${declaredReferenceOhms[0]} ohm is ` +
            'assumed. Export it again renormalized, or with Gamma and impedance comments',
          pointLine,
        );
      }
      return undefined;
    }
    if (![2 * portCount, 2 * portCount ** 2].includes(block.length) || !block.every(Number.isFinite)) {
      diagnostics.fail(
        `the Port Impedance comment has ${block.length} numbers, where ${portCount} ports need ` +
          `${2 * portCount} finite ones. The file may be truncated; export it again`,
        this.blockLine,
      );
    }
    const stride = block.length === 2 * portCount ? 2 : 2 * (portCount + 1);
    const ohms = declaredReferenceOhms.map((_, at) => block[(at >> 1) * stride + (at & 1)] + 0);
    const differs = ohms.some((value, at) => Math.abs(value - declaredReferenceOhms[at]) > 1e-6);
    if (isFirst && differs && isDeclared && !isRaw) {
      diagnostics.warn(
        `the header refers the data to ${declaredReferenceOhms[0]} ohm, but the Port Impedance comments differ. ` +
          'The comments are followed; remove them if the data was renormalized',
        this.blockLine,
      );
    }
    return ohms;
  }
}
