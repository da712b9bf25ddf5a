import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

/** A comment holding the licence of each library that has a file among `paths`. */
export function licenceNotices(paths: readonly string[]): string {
  const folders = new Set(
    paths.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path.replaceAll('\\', '/'))?.[0] ?? []),
  );
  const owners = new Map<string, string[]>();
  for (const folder of [...folders].sort()) {
    const name = folder.replace(/^.*node_modules\//, '');
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    if (!file) throw new Error(`${name} has no licence file, so it cannot be bundled.`);
    const licence = readFileSync(join(folder, file), 'utf8').trim().replaceAll('\r', '');
    owners.set(licence, [...(owners.get(licence) ?? []), name]);
  }
  const notices = [...owners].map(([licence, names]) => `${names.join(', ')}:\n\n${licence}`);
  return `/*! Bundled libraries\n\n${notices.join('\n\n---\n\n').replaceAll('*/', '* /')}\n*/\n`;
}
