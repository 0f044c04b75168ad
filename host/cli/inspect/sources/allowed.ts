// The sources that `--source` allows. A frame's path never reaches the file system: it only chooses
// among the files that were listed, and the one chosen is checked again as it is read.

import { accessSync, constants, realpathSync, statSync } from "node:fs";
import { lstat, open, realpath } from "node:fs/promises";
import { join, resolve, sep } from "node:path";
import { messageOf } from "../../../errors.js";
import { count } from "../../../phrases.js";
import { InputError } from "../../../shell/command.js";
import { excerptsOf, splitLines, type SourceAnswer } from "../../../snapshot/sources.js";
import { decodeSource } from "./decode.js";
import { listFiles, type Listing, type Root } from "./listing.js";
import { bestMatches, partsOf } from "./match.js";

/** SQLite, as one file, has 9 MB. */
const MAX_MEBIBYTES = 32;
const MAX_BYTES = MAX_MEBIBYTES * 2 ** 20;
/** In case a link or a pipe takes the file's place between the check and the opening. */
const READ_FLAGS = constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK;
const PATH_PROBLEMS: Record<string, string | undefined> = {
  ENOENT: "no such file or directory",
  ENOTDIR: "no such file or directory",
  EACCES: "permission denied",
};

/** Its message goes after the file's name. */
class Refusal extends Error {}

export class AllowedSources {
  readonly #roots: readonly Root[];
  #listing: Promise<Listing | undefined> | undefined;

  /** Throws an `InputError` for a path that is not a file or a directory that can be read. */
  constructor(paths: readonly string[]) {
    this.#roots = paths.map(rootAt);
  }

  get isEmpty(): boolean {
    return this.#roots.length === 0;
  }

  /** Makes the next look-up see the files that have come and gone. */
  forgetListing(): void {
    this.#listing = undefined;
  }

  /** @param file As a frame names it. */
  async linesAround(file: string, line: number): Promise<SourceAnswer> {
    const name = partsOf(file).at(-1) ?? file;
    try {
      const text = decodeSource(await this.#read(await this.#find(file, name)));
      if (text === undefined) throw new Refusal("is not text");
      const lines = splitLines(text);
      const [excerpt] = excerptsOf(file, lines, [line]);
      if (excerpt) return { excerpt };
      throw new Refusal(`has changed since the build: it has only ${count(lines.length, "line")}`);
    } catch (error) {
      return { problem: `${name} ${error instanceof Refusal ? error.message : "cannot be read"}.` };
    }
  }

  /** Gives a real path. */
  async #find(file: string, name: string): Promise<string> {
    const listing = await (this.#listing ??= listFiles(this.#roots));
    if (!listing) throw new Refusal("was not looked for: --source allows too many files");
    const matches = bestMatches(file, listing.get(name) ?? []);
    // Links, and roots that overlap, list one file twice.
    const [path, ...others] = new Set(await Promise.all(matches.map(({ path }) => realpath(path))));
    if (path === undefined) throw new Refusal("is not among the files that --source allows");
    if (others.length > 0)
      throw new Refusal(`could be any of ${others.length + 1} files: give --source the right one`);
    return path;
  }

  async #read(path: string): Promise<Uint8Array> {
    if (!this.#roots.some((root) => holds(root, path)))
      throw new Refusal("is a link that leads out of what --source allows");
    // Merely opening a device or a pipe may have an effect.
    if (!(await lstat(path)).isFile()) throw new Refusal("is not a regular file");
    const handle = await open(path, READ_FLAGS);
    try {
      const opened = await handle.stat();
      const isSame = (await realpath(path)) === path && (await lstat(path)).ino === opened.ino;
      if (!opened.isFile() || !isSame) throw new Refusal("was replaced as it was read");
      if (opened.size > MAX_BYTES) throw new Refusal(`is larger than ${MAX_MEBIBYTES} MiB`);
      return await handle.readFile();
    } finally {
      await handle.close();
    }
  }
}

function rootAt(path: string): Root {
  try {
    // An unset shell variable would otherwise allow the whole working directory.
    if (path === "") throw new Error("the path is empty");
    const realPath = realpathSync.native(path);
    const stats = statSync(realPath);
    if (!stats.isDirectory() && !stats.isFile()) throw new Error("not a file or a directory");
    accessSync(realPath, constants.R_OK);
    return { path: resolve(path), realPath, isDirectory: stats.isDirectory() };
  } catch (error) {
    const problem = PATH_PROBLEMS[(error as NodeJS.ErrnoException).code ?? ""];
    throw new InputError(`--source ${path || '""'}: ${problem ?? messageOf(error)}`);
  }
}

function holds({ realPath, isDirectory }: Root, path: string): boolean {
  return isDirectory ? path.startsWith(join(realPath, sep)) : path === realPath;
}
