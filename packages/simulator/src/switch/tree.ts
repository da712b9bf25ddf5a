import { serveMiniCircuits } from './mini-circuits';
import { inGroupsOf, planTree } from './tree-plan';
import type { SmallSwitch } from './tree-plan';
import type { SwitchContext, VirtualSwitch } from './virtual-switch';

const LETTERS = 'ABCDEFGH';

const modelOf = ({ relay: { positions } }: SmallSwitch): 'spdt' | 'sp4t' | 'sp6t' =>
  positions === 2 ? 'spdt' : positions === 4 ? 'sp4t' : 'sp6t';

/**
 * A full matrix of small Mini-Circuits switches, eight to a box. Each VNA port fans out through SP6Ts, and each
 * array port has a selector that picks one of the VNA ports' branches.
 */
export async function startTree(context: SwitchContext): Promise<VirtualSwitch> {
  const { fans, selectors, route } = planTree(context, 6, false);
  const boxes = [];
  for (const group of [fans, selectors].flatMap((switches) => inGroupsOf(LETTERS.length, switches))) {
    const model = modelOf(group[0]);
    const unit = new Map(group.map(({ relay }, index) => [LETTERS[index], relay]));
    boxes.push({
      type: 'mini-circuits' as const,
      address: await serveMiniCircuits(context, `RC-${group.length}${model.toUpperCase()}-A12`, unit),
      switches: group.map(({ row: { name, ...cables } }, index) => ({
        name,
        model,
        id: LETTERS[index],
        ...cables,
      })),
    });
  }
  return { route, description: { type: 'tree', boxes } };
}
