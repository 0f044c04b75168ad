// Where a path leads, once the system has followed its links.

import { fstatSync, lstatSync, readlinkSync, realpathSync, statSync } from "node:fs";
import type { BigIntStats } from "node:fs";
import { basename, dirname, isAbsolute, join, sep } from "node:path";

export const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;

/** A directory with an entry for each open descriptor of a process. */
const DESCRIPTORS = /^\/dev\/fd$|^\/proc\/(\d+)(?:\/task\/\d+)?\/fd$/;
/** Windows names its pipes and devices so. */
const WINDOWS_DEVICE = /^\\\\\.\\/;

/**
 * A `file` is a regular one, which may not exist yet. A `descriptor` is one that this process has
 * open. A `stream` is anything else: a pipe, a device, or another process's descriptor.
 */
export type Destination = { readonly path: string; readonly stats: BigIntStats | undefined } & (
  | { readonly kind: "file" | "stream" }
  | { readonly kind: "descriptor"; readonly descriptor: number }
);

/** Throws the system's error if the directory is missing, or the links go round in a loop. */
export function destinationOf(given: string): Destination {
  if (WINDOWS_DEVICE.test(given)) return { kind: "stream", path: given, stats: undefined };
  const stats = statSync(given, { bigint: true, throwIfNoEntry: false });
  for (let path = anchored(given); ;) {
    const table = DESCRIPTORS.exec(dirname(path));
    if (table) {
      const isOwn = table[1] === undefined || realpathSync("/proc/self") === `/proc/${table[1]}`;
      const descriptor = Number(basename(path));
      if (isOwn && stats) return { kind: "descriptor", descriptor, path, stats };
      return { kind: "stream", path, stats: stats ?? statSync(path, { bigint: true }) };
    }
    if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return at(path, stats);
    const target = readlinkSync(path);
    path = anchored(isAbsolute(target) ? target : dirname(path) + sep + target);
  }
}

function at(path: string, stats: BigIntStats | undefined): Destination {
  if (!stats) return { kind: "file", path, stats };
  if (!stats.isFile()) return { kind: "stream", path, stats };
  // Replacing the file that the shell redirected to would lose all else that is written there.
  const identity = keyOf(stats);
  const descriptor = [STDOUT, STDERR].find((each) => identity && identityOf(each) === identity);
  if (descriptor === undefined) return { kind: "file", path, stats };
  return { kind: "descriptor", descriptor, path, stats };
}

/** The path from the root. Unlike `resolve`, this takes `link/..` as the system does. */
export function anchored(path: string): string {
  return join(realpathSync.native(dirname(path)), basename(path));
}

/** Equal for every name of one file, hard links too. Undefined if there is no such file. */
export function identityOf(file: string | number): string | undefined {
  const options = { bigint: true } as const;
  try {
    return keyOf(typeof file === "number" ? fstatSync(file, options) : statSync(file, options));
  } catch {
    return undefined;
  }
}

/** Some file systems give every file the inode 0, which identifies none. */
function keyOf({ dev, ino }: BigIntStats): string | undefined {
  return ino === 0n ? undefined : `${dev}:${ino}`;
}
