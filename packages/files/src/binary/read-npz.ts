import { ArraylabError } from '@arraylab/core';
import type { NetworkPoint, Warn, WaveDefinition } from '@arraylab/core';
import { badArray, openNpy, readTexts } from './npy';
import type { NpyArray } from './npy';
import { readFrequencies, readReferences } from './npz-axes';
import { checkAxisOrder } from './npz-axis-order';
import { portCountOf, readMatrices } from './npz-matrices';
import { listZip } from './zip-members';
import type { ZipMember } from './zip-members';

const WAVES: readonly WaveDefinition[] = ['power', 'pseudo', 'traveling'];
const MOST_NAMES_LISTED = 12;

/** The network in an .npz file, as it is stored. */
export interface NpzNetwork {
  readonly portCount: number;
  readonly comments: readonly string[];
  readonly portNames?: readonly string[];
  /** Each call reads the file anew. */
  points(): AsyncGenerator<NetworkPoint>;
}

const findMember = (members: readonly ZipMember[], key: string): ZipMember | undefined =>
  members.findLast(({ name }) => name === `${key}.npy`) ??
  members.findLast(({ name }) => name.toLowerCase() === `${key}.npy`);

function requireMembers(path: string, members: readonly ZipMember[], keys: readonly string[]): ZipMember[] {
  const missing = keys.filter((key) => !findMember(members, key));
  if (missing.length === 0) return keys.flatMap((key) => findMember(members, key) ?? []);
  const held = members.slice(0, MOST_NAMES_LISTED).map(({ name }) => `"${name.replace(/\.npy$/, '')}"`);
  throw new ArraylabError(
    'BAD_NPZ',
    `${path} has no array named ${missing.map((key) => `"${key}"`).join(' or ')}; it holds ` +
      `${held.join(', ') || 'nothing'}. Save it with numpy.savez(file, f=frequencies_in_hz, s=s, z0=reference_in_ohms).`,
  );
}

async function readWaves(path: string, array: NpyArray | undefined, warn: Warn): Promise<WaveDefinition> {
  if (!array) {
    warn(
      `${path} has complex references and no "s_def", so its data is taken as power waves, which is scikit-rf's default.`,
    );
    return 'power';
  }
  const text = (await readTexts(array)).join().toLowerCase();
  const waves = WAVES.find((name) => name === text);
  if (!waves) throw badArray(array, `has to be one of ${WAVES.join(', ')}.`);
  return waves;
}

/** Opens the arrays `f`, `s` and `z0`, and checks them against their checksums. Arrays of other names are ignored. */
export async function openNpz(path: string, warn: Warn): Promise<NpzNetwork> {
  const members = await listZip(path);
  const optional = async (key: string): Promise<NpyArray | undefined> => {
    const member = findMember(members, key);
    return member && openNpy(path, member);
  };
  const texts = (key: string): Promise<string[]> =>
    optional(key).then((array) => (array ? readTexts(array) : []));

  const [fMember, sMember, z0Member] = requireMembers(path, members, ['f', 's', 'z0']);
  const unit = (await texts('f_unit')).join().trim();
  const frequenciesHz = await readFrequencies(await openNpy(path, fMember), unit, warn);
  const s = await openNpy(path, sMember);
  const portCount = portCountOf(s, frequenciesHz.length);
  await checkAxisOrder(s, portCount, warn);
  const references = await readReferences(
    await openNpy(path, z0Member),
    frequenciesHz.length,
    portCount,
    warn,
  );
  const waves = references.isComplex ? await readWaves(path, await optional('s_def'), warn) : undefined;
  const portNames = await texts('port_names');
  if (portNames.length > 0 && portNames.length !== portCount)
    warn(`${path} has ${portNames.length} names for ${portCount} ports, so the names are left out.`);
  const lines = (await texts('comments')).flatMap((text) => text.split(/\r\n?|\n/));
  return {
    portCount,
    comments: lines.map((line) => line.trim()).filter(Boolean),
    portNames: portNames.length === portCount ? portNames : undefined,
    async *points(): AsyncGenerator<NetworkPoint> {
      let index = 0;
      for await (const matrix of readMatrices(s, portCount)) {
        const point = { frequencyHz: frequenciesHz[index], s: matrix, referenceOhms: references.at(index++) };
        yield waves ? { ...point, waves } : point;
      }
    },
  };
}
