import { layOut } from './layout';
import { ManualSwitch } from './manual/manual-switch';
import type { ConnectOptions, SwitchOptions } from './options';
import { RelaySwitch } from './relay-switch';
import type { SwitchMatrix } from './switch-matrix';

/** Reaches a switch and asks where its relays are. Nothing moves until the first `route` or `park`. */
export async function connectSwitch(
  options: SwitchOptions,
  connectOptions: ConnectOptions = {},
): Promise<SwitchMatrix> {
  const layout = layOut(options);
  if (options.type === 'manual') return new ManualSwitch(layout, connectOptions);
  const matrix = new RelaySwitch(layout, connectOptions);
  try {
    await matrix.reconnect(connectOptions.signal);
  } catch (error) {
    await matrix.close();
    throw error;
  }
  return matrix;
}
