import type { Warn } from '@arraylab/core';
import { inCommandTerms } from '../terminal/command-terms';

/** Passes on only the first warning, where every frequency of a band would raise much the same one. */
export function firstWarningTo(warn: Warn): Warn {
  let hasWarned = false;
  return (message) => {
    if (!hasWarned) warn(inCommandTerms(message));
    hasWarned = true;
  };
}
