import { fdatasync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { FrameFile } from './frames';

vi.mock('node:fs', async (original) => ({ ...(await original()), fdatasync: vi.fn() }));

let folder;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'arraylab-'));
  vi.useFakeTimers();
});
afterEach(() => {
  vi.useRealTimers();
  fdatasync.mockReset();
  rmSync(folder, { recursive: true });
});

it('syncs the last frames before a wait, though no more follow', () => {
  const file = new FrameFile(join(folder, 'journal.bin'), true);
  file.append({ first: true });
  file.append({ first: false });
  vi.advanceTimersByTime(60_000);
  expect(fdatasync).toHaveBeenCalledOnce();
  file.close();
});

it.each(['append', 'close'])('reports a failed sync at the next %s', (next) => {
  fdatasync.mockImplementation((_, done) => done(new Error('EIO: i/o error')));
  const file = new FrameFile(join(folder, 'journal.bin'), true);
  file.append({});
  vi.advanceTimersByTime(1000);
  expect(() => file[next]({})).toThrow(/could not be written \(EIO.*may not have reached the disk/);
  if (next === 'append') file.close();
});

it('recovers a head with any one bit flipped, and not one with two', () => {
  const path = join(folder, 'journal.bin');
  const file = new FrameFile(path, true);
  file.append({ ports: 128 });
  file.close();
  const sound = readFileSync(path);
  const recovered = (...bits) => {
    const bytes = Buffer.from(sound);
    for (const bit of bits) bytes[bit >> 3] ^= 1 << (bit & 7);
    writeFileSync(path, bytes);
    const damaged = new FrameFile(path, false);
    const head = damaged.recoverHead({ fromByte: 0, toByte: bytes.length });
    damaged.close();
    return head;
  };
  for (let bit = 0; bit < 8 * sound.length; bit++)
    expect(recovered(bit), `bit ${bit}`).toEqual({ ports: 128 });
  expect(recovered(200, 208)).toBeUndefined();
});
