// Adds the short forms of a tree to the JSON Schema. They are written out before the switch's own schema sees them.
import { RELAY_ADDRESS_KEYS } from '../wiring/repeats';

interface Node {
  description?: string;
  const?: unknown;
  properties?: Record<string, Node>;
  items?: Node;
  oneOf?: Node[];
  anyOf?: Node[];
}

const TEXT = { type: 'string' };
const LIST = { type: 'array', items: { type: ['string', 'number', 'null'] } };
const POSITIONS = {
  type: 'integer',
  minimum: 1,
  description:
    'How many positions each of these switches has. Their throws then have to come to exactly that many.',
};
const CABLE_LIST = {
  ...TEXT,
  description: 'A CSV file with one row for each cable, and its two ends in the columns From and To.',
};

const shapesOf = (node?: Node): Node[] => node?.oneOf ?? node?.anyOf ?? [];

function allow(properties: Record<string, Node>, key: string, forms: object[], remark: string): void {
  if (!(key in properties)) return;
  const { description = '', ...longForm } = properties[key];
  properties[key] = { description: `${description} ${remark}`.trim(), anyOf: [longForm, ...forms] };
}

/** Changes `schema`, which is that of the whole config. */
export function allowShortTrees(schema: Node): void {
  const tree = shapesOf(schema.properties?.switch).find(
    ({ properties }) => properties?.type.const === 'tree',
  );
  const { properties = {} } = tree ?? {};
  properties.cableList = CABLE_LIST;
  for (const { properties: box = {} } of shapesOf(properties.boxes.items)) {
    allow(box, 'address', [LIST], 'A range or a list stands for several boxes.');
    const entry = box.switches.items?.properties ?? {};
    allow(entry, 'name', [LIST], 'A range, like P1..P128, stands for several.');
    for (const key of ['common', ...RELAY_ADDRESS_KEYS]) allow(entry, key, [TEXT, LIST], 'Or a range.');
    allow(entry, 'throws', [TEXT], 'Ranges and repeats are allowed, like "P1.1..P14.1, 2 x none".');
    entry.positions = POSITIONS;
  }
}
