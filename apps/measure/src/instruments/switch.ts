export { switchSchema } from './switch-schema';
export type { SwitchConfig } from './switch-schema';
