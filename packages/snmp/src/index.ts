export { createSnmpClient } from './client';
export * from './errors';
export * from './outlet';
export { createSensor } from './sensors/sensor';
export * from './sensors/types';
export * from './types';
export { normalizeOid } from './values';
