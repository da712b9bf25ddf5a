import { ArraylabError } from '@arraylab/core';
import type { Warn } from '@arraylab/core';
import { isRecord, messageOf } from '@arraylab/core/internal';
import { wiringOf } from '@arraylab/switch';
import { z } from 'zod';
import { writeOutTree } from '../wiring/long-form';
import type { LongForm } from '../wiring/long-form';
import { isShortForm } from '../wiring/repeats';
import { parseWithSchema } from './issues';
import { longFormJsonSchema } from './json-schema';
import { respell } from './spelling';
import { switchSchema } from './switch-schema';

const PLACE = /switch\.boxes\[(\d+)\](?:\.switches\[(\d+)\])?/;

const spelled = (tree: unknown): unknown => respell(tree, longFormJsonSchema().properties!.switch, 'switch');

/** The schema counts the entries of the long form, which the user never saw. */
function checked({ tree, boxes }: LongForm): unknown {
  try {
    const section = spelled(tree);
    parseWithSchema(z.object({ switch: switchSchema }), { switch: section }, 'BAD_CONFIG');
    return section;
  } catch (error) {
    const message = messageOf(error).replace(PLACE, (_, box: string, row?: string) => {
      const { where, switches } = boxes[Number(box) - 1];
      return row ? switches[Number(row) - 1].where : where;
    });
    throw new ArraylabError('BAD_CONFIG', message, { cause: error });
  }
}

/** A name or a device's path may only look like a range. A tree that makes sense word for word is taken so. */
function makesSenseAsWritten(section: unknown): boolean {
  try {
    wiringOf(switchSchema.parse(spelled(section)));
    return true;
  } catch {
    return false;
  }
}

/** The `switch` section with any ranges, repeats and cable list written out. */
export async function inLongForm(section: unknown, folder: string, warn: Warn): Promise<unknown> {
  if (!isRecord(section) || section.type !== 'tree') return section;
  if (!isShortForm(section) || makesSenseAsWritten(section)) return spelled(section);
  return checked(await writeOutTree(section, folder, warn));
}
