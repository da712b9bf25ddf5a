// All that is done with one frequency of a run: it is corrected once, and then checked, solved and printed.
import { uniformReference } from '@arraylab/core';
import {
  assembleBlocks,
  ErrorBudget,
  findSuspects,
  fromLoadedForm,
  SYSTEM_OHMS,
} from '@arraylab/core/calibration';
import type {
  CorrectedBlocks,
  ErrorBudgetSetup,
  ReadingErrors,
  RepeatLimits,
  Suspect,
} from '@arraylab/core/calibration';
import { SeparatePoints } from '@arraylab/touchstone/internal';
import { correctPoint } from './correct-point';
import type { CorrectionSetup, RawPoint } from './correct-point';
import { largestRowSum } from './row-sum';

/** Far beyond any analyzer, and a third smaller than every digit of a double. */
const MATRIX_DIGITS = 12;

export const matrixText = (portCount: number): SeparatePoints =>
  new SeparatePoints(uniformReference(portCount, SYSTEM_OHMS), MATRIX_DIGITS);

export interface PointSetup {
  readonly correction: CorrectionSetup;
  readonly budget: ErrorBudgetSetup;
  /** Given if the readings are still to be checked. */
  readonly limits?: RepeatLimits;
  readonly needsRowSum: boolean;
}

export interface PointTask extends RawPoint {
  /** Given if the matrix is wanted: the room for its text, and what drift leaves in it. */
  readonly matrix?: { readonly text: Uint8Array; readonly driftError: number };
}

export interface MatrixPoint {
  readonly errors: ReadingErrors;
  readonly largestRowSum: number;
  readonly textBytes: number;
}

export interface PointAnswer {
  readonly suspects: readonly Suspect[];
  readonly matrix?: MatrixPoint;
}

export function pointWork(setup: PointSetup): (task: PointTask) => PointAnswer {
  const { layout, frequenciesHz } = setup.correction;
  const budget = new ErrorBudget(setup.budget);
  const printer = matrixText(layout.portCount);
  const solve = (
    corrected: CorrectedBlocks,
    point: number,
    { text, driftError }: NonNullable<PointTask['matrix']>,
  ): MatrixPoint => {
    const s = fromLoadedForm(assembleBlocks(layout, corrected.values), corrected.loads);
    return {
      errors: budget.errorsOf(corrected, driftError, point),
      largestRowSum: setup.needsRowSum ? largestRowSum(s) : NaN,
      textBytes: printer.print(frequenciesHz[point], s, frequenciesHz[point - 1] ?? -Infinity, text),
    };
  };
  return (task) => {
    const corrected = correctPoint(setup.correction, task);
    const { limits } = setup;
    const suspects = limits ? findSuspects(layout, setup.budget.groups, corrected.values, limits) : [];
    try {
      return { suspects, matrix: task.matrix && solve(corrected, task.point, task.matrix) };
    } catch (error) {
      // Bad readings are the check's to name. If it finds none, the matrix is tried again alone, and fails there.
      if (limits) return { suspects };
      throw error;
    }
  };
}
