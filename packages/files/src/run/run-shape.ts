import type { Shape } from '../disk/shape';

/** What the analysis and the report rely on in a run.json, of any version. */
export const RUN_SHAPE: Shape = {
  array: { 'cellAreaM2?': 'number', 'referenceElement?': ['number'], 'unusedPorts?': ['number'] },
  record: {
    simulated: 'boolean',
    startedAt: 'string',
    finishedAt: 'string',
    instruments: [{ role: 'string', identity: 'string' }],
    sweep: { startHz: 'number', stopHz: 'number', points: 'number' },
    'testPorts?': ['number'],
    plan: { description: 'string', steps: 'number' },
    correction: { paths: 'string', idleLoads: 'string' },
    drift: [{ elapsedSeconds: 'number', phaseDeg: ['number'] }],
    sensorReadings: [{ sensor: 'string', value: 'number' }],
    retries: [{ ports: ['number'], reason: 'string' }],
    reflectionSpread: [{ port: 'number', spread: 'number' }],
    warnings: ['string'],
    'uncertainty?': {
      coupling: [['number']],
      reflection: [['number']],
      tracking: [['number']],
      'causes?': [{ cause: 'string', basis: 'string', terms: {} }],
    },
  },
};
