// A field bench whose array has a fault that can be mended in mid-run, for tests and benchmarks alike.
import { join } from 'node:path';
import type { ComplexMatrix, NetworkPoint } from '@arraylab/core';
import { measure } from '@arraylab/engine';
import type { MeasureOptions, Operator, OperatorEvent } from '@arraylab/engine';
import { openInput } from '@arraylab/files';
import { Network } from '../../packages/simulator/src/physics/network';
import { arcError, fieldBench } from './field-bench';
import type { FieldArray, FieldOptions } from './field-bench';

export type Plant = (s: ComplexMatrix) => ComplexMatrix;
type Listener = (event: OperatorEvent, operator: Operator) => unknown;

/** Calibrated, unless its settings say otherwise, and with a sound array until `plant` is called. */
export async function faultyBench(array: FieldArray, folder: string, options: FieldOptions = {}) {
  const field = await fieldBench(array, folder, options);
  if (field.settings.calibration?.method === 'paths') await field.calibrate();
  field.chamber.connect();
  return {
    field,
    /** Changes what lies beyond the cable ends. With nothing, the array is sound again. */
    async plant(fault: Plant = (s) => s): Promise<void> {
      const network = await Network.from(array.network.map((point) => ({ ...point, s: fault(point.s) })));
      Object.assign(field.chamber.parts, { network });
      Object.assign(field.chamber, { loadedForms: [], grids: new Map() });
      await field.chamber.prepare();
    },
    run(name: string, listener: Listener, runOptions?: MeasureOptions) {
      const operator = field.operator();
      operator.subscribe((event) => listener(event, operator));
      return measure(field.bench(), join(folder, name), operator, runOptions);
    },
    /** The worst error in ARC of a finished run, against the sound array. */
    async errorOf(name: string): Promise<number> {
      const points: NetworkPoint[] = [];
      for await (const point of (await openInput(join(folder, name), { warn() {} })).points())
        points.push(point);
      return arcError(points, array.network, array.portMap).worst;
    },
  };
}
