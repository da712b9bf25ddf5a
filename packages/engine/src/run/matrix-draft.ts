import { createReadStream } from 'node:fs';
import { lstat, open, rm } from 'node:fs/promises';
import type { FileHandle } from 'node:fs/promises';
import { explainFileError, renameFile, replaceFile, temporaryPath } from '@arraylab/touchstone';
import type { MatrixPass } from './matrix-pass';

const COPY_BYTES = 2 ** 22;
/** The disk takes this much at a time while the work goes on, so that little is left to wait for at the end. */
const SYNC_BYTES = 2 ** 27;

interface Draft {
  readonly pass: MatrixPass;
  readonly header: Uint8Array;
  readonly path: string;
  readonly file: FileHandle;
  points: number;
  unsyncedBytes: number;
  /** Whether every sync so far has succeeded. */
  synced: Promise<boolean>;
}

/**
 * The matrix as it is written during the check, before it is known to stand. It lies under a temporary name that
 * nothing reads, and belongs to this process alone. If it cannot be written it is dropped in silence, since the
 * matrix is then made again, which names the cause.
 */
export class MatrixDraft implements AsyncDisposable {
  private draft?: Draft;

  constructor(private readonly folder: string) {}

  /** The pass whose every point is in the draft, if there is one. */
  get wholePass(): MatrixPass | undefined {
    return this.draft?.points === this.draft?.pass.readings.points ? this.draft?.pass : undefined;
  }

  /** Starts afresh, with the header that the file will have if nothing else happens. */
  async begin(pass: MatrixPass, header: Uint8Array): Promise<void> {
    await this.drop();
    try {
      const path = await temporaryPath(this.folder);
      const file = await open(path, 'wx');
      this.draft = { pass, header, path, file, points: 0, unsyncedBytes: 0, synced: Promise.resolve(true) };
      await file.writeFile(header);
    } catch {
      pass.wantsMatrix = false;
      await this.drop();
    }
  }

  /** Takes the next point's text. Without one, the draft is given up. */
  async add(text: Uint8Array | undefined): Promise<void> {
    const { draft } = this;
    if (!draft || !text) return this.drop();
    const sync = (): Promise<boolean> =>
      (draft.synced = draft.synced
        .then((isSound) => draft.file.datasync().then(() => isSound))
        .catch(() => false));
    try {
      for (let done = 0; done < text.length;) done += (await draft.file.write(text, done)).bytesWritten;
    } catch {
      return this.drop();
    }
    if (++draft.points === draft.pass.readings.points) return (await sync()) ? undefined : this.drop();
    if ((draft.unsyncedBytes += text.length) < SYNC_BYTES) return;
    draft.unsyncedBytes = 0;
    void sync();
  }

  /** Makes a whole draft the file at `path`. It is copied if its header has changed, or if it replaces another file. */
  async commit(path: string, header: Uint8Array): Promise<void> {
    const draft = this.draft!;
    async function* content(): AsyncGenerator<Uint8Array> {
      yield header;
      yield* createReadStream(draft.path, { start: draft.header.length, highWaterMark: COPY_BYTES });
    }
    try {
      await draft.file.close();
      const isNew = !(await lstat(path).catch(() => undefined));
      if (isNew && Buffer.compare(header, draft.header) === 0) await renameFile(draft.path, path);
      else await replaceFile(path, content());
    } catch (error) {
      throw explainFileError(error, 'write', path);
    }
    await this.drop();
  }

  async drop(): Promise<void> {
    const { draft } = this;
    if (!draft) return;
    this.draft = undefined;
    draft.pass.wantsMatrix = false;
    await draft.file.close().catch(() => undefined);
    await rm(draft.path, { force: true }).catch(() => undefined);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.drop();
  }
}
