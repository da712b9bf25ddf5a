import { ArraylabError } from '@arraylab/core';
import type { Warn } from '@arraylab/core';
import { isRecord } from '@arraylab/core/internal';
import { refuseNewerFormat } from '@arraylab/files/internal';
import { parseWithSchema } from './issues';
import { benchJsonSchema, foldName } from './json-schema';
import { inLongForm } from './read-tree';
import { benchSchema, CONFIG_VERSION } from './schema';
import { respell } from './spelling';
import { resolveTestPorts } from './test-ports';
import type { BenchConfig, BenchConfigInput } from './types';

/** Gives the sections that stand in for those which the caller's own instruments make needless. */
export type StandIns = (written: Partial<BenchConfigInput>) => Partial<BenchConfigInput>;

/** A config as the schema spells it, and as it is understood. */
export interface ParsedConfig {
  readonly source: BenchConfigInput;
  readonly config: BenchConfig;
}

/** The config with its keys and choices as the schema spells them. Its values are not yet checked. */
export function spellConfig(document: unknown): BenchConfigInput {
  if (!isRecord(document)) {
    throw new ArraylabError(
      'BAD_CONFIG',
      'it holds no settings. "arraylab init" writes a config to start from.',
    );
  }
  const version = Object.entries(document).find(([key]) => foldName(key) === 'version')?.[1];
  refuseNewerFormat('It', Number(version), CONFIG_VERSION);
  return respell(document, benchJsonSchema()) as BenchConfigInput;
}

/** Checks a config that has been spelled, and whose switch is in the long form. */
export const parseConfig = (source: BenchConfigInput, isOwnSwitch = false): BenchConfig =>
  resolveTestPorts(parseWithSchema(benchSchema, source, 'BAD_CONFIG'), isOwnSwitch);

/** Checks what a config holds. `source` has its tree written out, from a cable list in `folder` if it names one. */
export async function readConfig(
  document: unknown,
  folder: string,
  warn: Warn,
  standIns?: StandIns,
): Promise<ParsedConfig> {
  const written = spellConfig(document);
  const filledIn = standIns?.(written);
  const merged = { ...written, ...filledIn };
  const source = { ...merged, switch: await inLongForm(merged.switch, folder, warn) } as BenchConfigInput;
  return { source, config: parseConfig(source, filledIn?.switch !== undefined) };
}
