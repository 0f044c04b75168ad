// The files under what the user allowed, by name.

import type { Dirent } from "node:fs";
import { readdir } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import type { Candidate } from "./match.js";

/** Something that `--source` named. */
export interface Root {
  /** Absolute, and as the user spelled it. */
  readonly path: string;
  /** With no symbolic link in it. */
  readonly realPath: string;
  readonly isDirectory: boolean;
}

export type Listing = ReadonlyMap<string, readonly Candidate[]>;

/** These are large and not the user's own. One that is itself allowed is still listed. */
const SKIPPED = new Set([".git", ".hg", ".svn", "node_modules"]);
const MAX_ENTRIES = 500_000;

/**
 * Links are listed and not followed. Undefined if there are too many files: in a part of a listing,
 * a name might seem to be the only one when it is not.
 */
export async function listFiles(roots: readonly Root[]): Promise<Listing | undefined> {
  const byName = new Map<string, Candidate[]>();
  const add = (candidate: Candidate): void => {
    const name = basename(candidate.path).normalize();
    if (!byName.has(name)) byName.set(name, []);
    byName.get(name)!.push(candidate);
  };
  const directories: Candidate[] = [];
  for (const { path, isDirectory } of roots) {
    if (isDirectory) directories.push({ path, depth: 0, neighbours: await neighboursOf(path) });
    else add({ path, depth: 1, neighbours: [] });
  }
  let seen = 0;
  for (const { path, depth, neighbours } of directories) {
    const entries = await entriesOf(path);
    if ((seen += entries.length) > MAX_ENTRIES) return undefined;
    for (const entry of entries) {
      const found = { path: join(path, entry.name), depth: depth + 1, neighbours };
      if (!entry.isDirectory()) add(found);
      else if (!SKIPPED.has(entry.name)) directories.push(found);
    }
  }
  return byName;
}

async function neighboursOf(directory: string): Promise<string[]> {
  return (await entriesOf(dirname(directory)))
    .filter((entry) => entry.isDirectory() && entry.name !== basename(directory))
    .map(({ name }) => name);
}

/** One directory that cannot be read should not cost the rest. */
function entriesOf(directory: string): Promise<Dirent[]> {
  return readdir(directory, { withFileTypes: true }).catch(() => []);
}
