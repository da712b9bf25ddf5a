// What vendors say in comments, for want of a place in the format.
import type { WaveDefinition } from '@arraylab/core';

const PORT_NAME_FORMS = [
  /^port\s*\[(\d+)\]\s*=(.*)$/i, // Ansys
  /^touchstone port (\d+) = CST MWS port \d+ \("(.*)"\)/i,
  /^port (\d+)\s*[:=](.*)$/i, // Helic and Sigrity
  /^port(\d+)_(.*)$/i, // Sigrity
];
const FEKO_LABELS = /^%port labels%$/i;
const WAVES =
  /^s-parameter uses the (power|pseudo|traveling) definition|exported from HFSS .{0,80}with (power) definition/i;

export const NOT_RENORMALIZED = /^data is not renormali[sz]ed/i;
export const PORT_IMPEDANCE = /^port impedance\s*(?=[\d+.!-]|$)/i;
/** A Keysight analyzer's list of balanced measurements. */
export const BALANCED = /^S\d+P File: Measurements:.*\bS[dcs]{2}\d/i;

export function portNamesIn(comments: readonly string[], portCount: number): string[] {
  const names = Array<string>(portCount).fill('');
  for (const form of PORT_NAME_FORMS) {
    for (const comment of comments) {
      const match = form.exec(comment);
      if (match && names[+match[1] - 1] === '') names[+match[1] - 1] = match[2].trim();
    }
  }
  const labels = comments.findIndex((comment) => FEKO_LABELS.test(comment)) + 1;
  for (let index = 0; labels > 0 && index < portCount && comments[labels + index]?.[0] === '%'; index++) {
    names[index] ||= comments[labels + index].slice(1).split('|')[0];
  }
  return names;
}

export function waveDefinitionIn(comments: readonly string[]): WaveDefinition | undefined {
  const matches = comments.map((comment) => WAVES.exec(comment));
  const definition = matches.find((match) => match?.[1])?.[1] ?? matches.find(Boolean)?.[2];
  return definition?.toLowerCase() as WaveDefinition | undefined;
}

/** Whether a comment states port names or references, and so would be wrong in a file with other ones. */
export const describesPorts = (comment: string): boolean =>
  [
    ...PORT_NAME_FORMS,
    FEKO_LABELS,
    /^%(?:.*\|.*)?$/,
    NOT_RENORMALIZED,
    PORT_IMPEDANCE,
    /^s-parameter uses the/i,
  ].some((form) => form.test(comment));
