import { ArraylabError } from '@arraylab/core';

export function refuseNewerFormat(name: string, version: number, newestKnown: number): void {
  if (version > newestKnown) {
    throw new ArraylabError(
      'NEWER_FORMAT',
      `${name} has format version ${version}, and this arraylab knows versions up to ${newestKnown}. Upgrade arraylab to open it.`,
    );
  }
}
