import { isRecord } from '@arraylab/core/internal';
import { replaceFile } from '@arraylab/touchstone';
import { Document, isMap, isScalar, isSeq } from 'yaml';
import { benchJsonSchema, itemsOf, mapValuesOf, propertiesOf, shapesFor } from './json-schema';
import type { SchemaNode } from './json-schema';
import type { ShortTreeConfig } from './short-tree-types';
import type { BenchConfigInput } from './types';

const COMMENT_WIDTH = 100;

const asComment = (text: string): string =>
  text
    .split('\n')
    .flatMap((line) => line.match(new RegExp(`\\S.{0,${COMMENT_WIDTH}}(?=\\s|$)|\\S+`, 'g')) ?? [''])
    .map((line) => ` ${line}`)
    .join('\n');

/** Puts each key's description above it. In a list or a named map only the first entry is explained. */
function annotate(node: unknown, value: unknown, schema: SchemaNode, depth: number): void {
  if (isSeq(node) && Array.isArray(value)) {
    node.flow = !value.some(isRecord);
    annotate(node.items[0], value[0], itemsOf(schema), depth + 1);
  }
  if (!isMap(node) || !isRecord(value)) return;
  const shapes = shapesFor(schema, value);
  const properties = propertiesOf(shapes);
  for (const [index, { key, value: child }] of node.items.entries()) {
    if (!isScalar(key)) continue;
    const name = String(key.value);
    const childSchema = properties.get(name) ?? (index === 0 ? mapValuesOf(shapes) : undefined) ?? {};
    if (childSchema.description) key.commentBefore = asComment(childSchema.description);
    key.spaceBefore = depth === 0 && index > 0;
    // The switches of a tree read best as a table, with a line for each.
    if (name === 'switches' && isSeq(child)) for (const row of child.items.filter(isMap)) row.flow = true;
    else annotate(child, value[name], childSchema, depth + 1);
  }
}

/** Writes a config with every key explained. The file appears only once it is complete. */
export async function writeBenchConfig(
  path: string,
  config: Omit<BenchConfigInput, 'switch'> & { switch: BenchConfigInput['switch'] | ShortTreeConfig },
  heading?: string,
): Promise<void> {
  const document = new Document(config, { aliasDuplicateObjects: false });
  annotate(document.contents, config, benchJsonSchema(), 0);
  if (heading) document.commentBefore = asComment(heading);
  await replaceFile(path, document.toString({ lineWidth: 110, flowCollectionPadding: false }));
}
