// The JSON Schema of bench.yaml is the one description of its keys that the loader, the writer and editors share.
import { isRecord } from '@arraylab/core/internal';
import { z } from 'zod';
import { benchSchema } from './schema';
import { allowShortTrees } from './short-tree-schema';

export interface SchemaNode {
  readonly type?: string;
  readonly description?: string;
  readonly default?: unknown;
  readonly const?: unknown;
  readonly enum?: readonly unknown[];
  readonly properties?: Readonly<Record<string, SchemaNode>>;
  readonly required?: readonly string[];
  readonly additionalProperties?: SchemaNode | boolean;
  readonly items?: SchemaNode;
  readonly anyOf?: readonly SchemaNode[];
  readonly oneOf?: readonly SchemaNode[];
}

export const longFormJsonSchema = (): SchemaNode =>
  z.toJSONSchema(benchSchema, { io: 'input', target: 'draft-7' }) as SchemaNode;

export function benchJsonSchema(): SchemaNode {
  const schema = longFormJsonSchema();
  allowShortTrees(schema as Parameters<typeof allowShortTrees>[0]);
  return schema;
}

/** Spellings that differ only in case, spaces, hyphens or underscores name the same key or choice. */
export const foldName = (name: unknown): string =>
  String(name)
    .toLowerCase()
    .replace(/(?<=[a-z])[\s_-]+/g, '')
    .trim();

export const alternatives = (node: SchemaNode): readonly SchemaNode[] =>
  (node.anyOf ?? node.oneOf)?.flatMap(alternatives) ?? [node];

export const choicesOf = (node: SchemaNode): readonly unknown[] =>
  alternatives(node).flatMap((option) => option.enum ?? (option.const === undefined ? [] : [option.const]));

/** The object shapes that `value` could have. A key with one fixed value, such as `type`, narrows them. */
export function shapesFor(node: SchemaNode, value: Record<string, unknown>): readonly SchemaNode[] {
  const shapes = alternatives(node).filter((option) => option.type === 'object');
  const given = new Map(Object.entries(value).map(([key, item]) => [foldName(key), item]));
  const matching = shapes.filter(({ properties = {} }) =>
    Object.entries(properties).every(
      ([key, { const: fixed }]) =>
        fixed === undefined ||
        !given.has(foldName(key)) ||
        foldName(given.get(foldName(key))) === foldName(fixed),
    ),
  );
  return matching.length > 0 ? matching : shapes;
}

/** The keys of those shapes, each with its schema. */
export function propertiesOf(shapes: readonly SchemaNode[]): Map<string, SchemaNode> {
  const properties = new Map<string, SchemaNode>();
  for (const [key, node] of shapes.flatMap((shape) => Object.entries(shape.properties ?? {}))) {
    const known = properties.get(key);
    properties.set(key, known ? { description: known.description, anyOf: [known, node] } : node);
  }
  return properties;
}

/** The schema of the values of a map whose keys the user names, if the shapes are one. */
export const mapValuesOf = (shapes: readonly SchemaNode[]): SchemaNode | undefined =>
  shapes.map((shape) => shape.additionalProperties).find((values) => typeof values === 'object');

export const itemsOf = (node: SchemaNode): SchemaNode =>
  alternatives(node).find((option) => isRecord(option.items))?.items ?? {};
