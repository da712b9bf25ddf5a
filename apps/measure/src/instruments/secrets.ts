// A config names a secret by its environment variable, so that the config itself can be stored and shared.
import { ArraylabError } from '@arraylab/core';
import { z } from 'zod';

/** Capitals only, so that a secret pasted here by mistake is refused rather than stored in a journal. */
export const secretVariable = (what: string): z.ZodOptional<z.ZodString> =>
  z
    .string()
    .regex(
      /^[A-Z_][A-Z0-9_]*$/,
      'must be the name of an environment variable, in capitals, not the secret itself.',
    )
    .optional()
    .describe(`The environment variable that holds ${what}.`);

/** The value of the variable that the config names under `key`, if it names one. */
export function readSecret(variable: string | undefined, key: string): string | undefined {
  if (variable === undefined) return undefined;
  const secret = process.env[variable];
  if (secret) return secret;
  throw new ArraylabError(
    'MISSING_SECRET',
    `The environment variable ${variable} is not set. Set it, or correct ${key}.`,
  );
}
