import { labelsIn } from '@arraylab/core/internal';

/** Keeps the comments that label two-port files, as simulated or uncorrected. One such file labels the whole matrix. */
export class PairLabels {
  private readonly lineOf = new Map<string, string>();
  private previous = new Set<string>();

  /** The first line that gave each label, word for word, since that is how a label is recognized. */
  get comments(): string[] {
    const lines = [...new Set(this.lineOf.values())];
    return lines.length > 0 ? ['One or more of those files say:', ...lines] : [];
  }

  add(comments: readonly string[]): void {
    // There can be 130,000 files, each with nearly the comments of the one before.
    for (const line of comments) {
      if (this.previous.has(line)) continue;
      for (const label of labelsIn(line)) if (!this.lineOf.has(label)) this.lineOf.set(label, line);
    }
    this.previous = new Set(comments);
  }
}
