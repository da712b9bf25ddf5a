import { tmpdir } from 'node:os';
import type { EmbeddedPattern, PatternSet } from '@arraylab/core/patterns';
import { ScratchFile } from '../binary/scratch-file';

interface Kept {
  readonly rest: Omit<EmbeddedPattern, 'eTheta' | 'ePhi'>;
  readonly first: number;
  readonly length: number;
}

/**
 * Spares the parsing of each file a second time. Patterns are checked together before any is used, and those of a
 * large array do not fit in memory, so their numbers wait on disk. Where there is no room, the files are read again.
 */
export class ParsedPatterns implements Disposable {
  private readonly file: ScratchFile;
  private filled = 0;
  private hasRoom = true;

  constructor(folder = tmpdir()) {
    this.file = new ScratchFile(folder);
  }

  /** The same set, which must not be read once this is disposed of. */
  keep(set: PatternSet): PatternSet {
    const kept = new Map<number, Kept>();
    return {
      ...set,
      read: async (port) => {
        const known = kept.get(port);
        if (known) return this.load(known);
        const pattern = await set.read(port);
        const stored = this.store(pattern);
        if (stored) kept.set(port, stored);
        return pattern;
      },
    };
  }

  [Symbol.dispose](): void {
    this.file.close();
  }

  private store({ eTheta, ePhi, ...rest }: EmbeddedPattern): Kept | undefined {
    if (!this.hasRoom) return undefined;
    try {
      for (const values of [eTheta, ePhi]) this.file.append(values);
    } catch {
      this.hasRoom = false;
      return undefined;
    }
    const first = this.filled;
    this.filled += eTheta.length + ePhi.length;
    return { rest, first, length: eTheta.length };
  }

  private load({ rest, first, length }: Kept): EmbeddedPattern {
    const [eTheta, ePhi] = [first, first + length].map((at) => this.file.read(new Float64Array(length), at));
    return { ...rest, eTheta, ePhi };
  }
}
