// Which file a frame means. Its path is the compiler's, perhaps on another machine, so only its end
// can be trusted. The wrong file would mislead, so a doubtful match is no match.

import { posix } from "node:path";
import { isStandard } from "../../../check/format-frames.js";

/** A file that may be served. */
export interface Candidate {
  /** Absolute. */
  readonly path: string;
  /** How many parts of the path lie inside the allowed directory. For an allowed file, 1. */
  readonly depth: number;
  /** The names of the directories beside the allowed directory. */
  readonly neighbours: readonly string[];
}

const URL_SCHEME = /^[a-z][a-z\d+.-]+:\//i;
const ABSOLUTE = /^(?:[a-z][a-z\d+.-]*:)?[\\/]/i;
/** What a web server sends for any other kind of file has been compiled, and has other lines. */
const PLAIN_SCRIPT = /\.[cm]?js$/;
const DEPENDENCY = /(?:^|\/)(?:node_modules|~lib|\.cargo\/(?:registry|git))\//;

/** The names in a path or a URL, without any `..` at the start. None if it cannot be of a file. */
export function partsOf(file: string): string[] {
  const path = URL_SCHEME.test(file) ? pathInUrl(file) : file;
  const parts = posix.normalize(path.normalize().replaceAll("\\", "/")).split("/");
  return parts.filter((part) => !["", ".", ".."].includes(part));
}

/** The candidates that fit `file` best. More than one is a tie. */
export function bestMatches(file: string, candidates: readonly Candidate[]): Candidate[] {
  const wanted = partsOf(file);
  const scores = candidates.map((each) => scoreOf(wanted, ABSOLUTE.test(file), each));
  const best = scores.reduce((a, b) => Math.max(a, b), 0);
  return best > 0 ? candidates.filter((_, index) => scores[index] === best) : [];
}

/** How many parts the two paths share at their ends, or 0 if this is probably another file. */
function scoreOf(wanted: string[], isAbsolute: boolean, candidate: Candidate): number {
  const { path, depth, neighbours } = candidate;
  const parts = partsOf(path);
  let shared = 0;
  while (shared < wanted.length && wanted.at(-1 - shared) === parts.at(-1 - shared)) shared++;
  const isWhole = shared === wanted.length;
  // The path itself, or a relative one that starts at the allowed directory.
  if (isWhole && shared === (isAbsolute ? parts.length : depth)) return Infinity;
  // Every project has a `src/lib.rs` or an `index.ts`.
  if (isLibrary(wanted) && !isLibrary(parts)) return 0;
  if (shared !== 1 || isWhole) return shared;
  // Only the name is shared. The allowed directory itself may have had another name at the build,
  // but not one inside it, and `test/main.c` is not in `src` if `test` lies beside that.
  const directories = isAbsolute ? [wanted.at(-2)] : wanted.slice(0, -1);
  return depth > 1 || directories.some((name) => neighbours.includes(name)) ? 0 : 1;
}

function isLibrary(parts: readonly string[]): boolean {
  const file = parts.join("/");
  return isStandard({ file }) || DEPENDENCY.test(file);
}

function pathInUrl(file: string): string {
  try {
    const { protocol, pathname } = new URL(file);
    return protocol === "file:" || PLAIN_SCRIPT.test(pathname) ? decodeURIComponent(pathname) : "";
  } catch {
    return "";
  }
}
