import { badSetting } from '../errors';
import type { BoxType } from '../options';
import { channelList } from './channel-list';
import { dowKey } from './dow-key';
import type { Driver } from './driver';
import { miniCircuits } from './mini-circuits';
import { snmp } from './snmp';
import { template } from './template';

const DRIVERS: { [Type in BoxType]: Driver<Type> } = {
  'channel-list': channelList,
  'mini-circuits': miniCircuits,
  'dow-key': dowKey,
  snmp,
  template,
};

export function driverOf<Type extends BoxType>(type: Type): Driver<Type> {
  if (Object.hasOwn(DRIVERS, type)) return DRIVERS[type];
  throw badSetting(
    `There is no switch type "${type}". Use ${Object.keys(DRIVERS).join(', ')}, tree or manual.`,
  );
}
