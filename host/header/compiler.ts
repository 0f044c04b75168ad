// Runs the user's C compiler on a header. No shell is involved, so paths and macros need no quotes.

import { execFile } from "node:child_process";
import { readFile, writeFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { promisify } from "node:util";
import { ModuleError } from "../errors.js";

export interface HeaderOptions {
  /** clang or emcc, by name or path. The default is `LINMEM_CLANG`, then `clang`, then `emcc`. */
  readonly compiler?: string;
  /** Passed on as `-I`. */
  readonly include?: readonly string[];
  /** Passed on as `-D`: `"NAME"` or `"NAME=value"`. */
  readonly define?: readonly string[];
  /** Any other arguments, such as `"--target=wasm64"` or `"--sysroot=…"`. */
  readonly flags?: readonly string[];
}

const run = promisify(execFile);

/** Two names for one target. A toolchain may keep its libc's headers under only one of them. */
const WASI_TARGETS = ["wasm32-wasi", "wasm32-wasip1"];

/** emcc has a target of its own. */
interface Candidate {
  readonly command: string;
  readonly target?: string;
}

function candidatesFor(command: string): Candidate[] {
  if (/^em(cc|\+\+)/.test(basename(command))) return [{ command }];
  return WASI_TARGETS.map((target) => ({ command, target }));
}

export class HeaderCompiler {
  #candidates: Candidate[];

  /** `directory` is where its inputs and outputs go. */
  constructor(
    private readonly header: string,
    private readonly directory: string,
    private readonly options: HeaderOptions,
  ) {
    const chosen = options.compiler ?? process.env.LINMEM_CLANG;
    this.#candidates = (chosen ? [chosen] : ["clang", "emcc"]).flatMap(candidatesFor);
  }

  /** The object file of the header followed by `source`. */
  async compile(source: string, flags: readonly string[]): Promise<Uint8Array> {
    const [input, output] = [join(this.directory, "types.c"), join(this.directory, "types.o")];
    await writeFile(input, source);
    const { include = [], define = [], flags: extra = [] } = this.options;
    const own = [
      ...include.map((path) => `-I${path}`),
      ...define.map((macro) => `-D${macro}`),
      ...extra,
    ];
    await this.#run([
      ...own,
      ...flags,
      "-w",
      "-fno-color-diagnostics",
      "-include",
      this.header,
      "-c",
      input,
      "-o",
      output,
    ]);
    return readFile(output);
  }

  async #run(args: readonly string[]): Promise<void> {
    let firstFailure: ModuleError | undefined;
    for (const candidate of this.#candidates) {
      const { command, target } = candidate;
      if (firstFailure && target !== WASI_TARGETS[1]) break;
      try {
        await run(command, target ? [`--target=${target}`, ...args] : args, { maxBuffer: 1 << 26 });
        this.#candidates = [candidate];
        return;
      } catch (error) {
        const { code, stderr = "", message } = error as NodeJS.ErrnoException & { stderr?: string };
        if (code === "ENOENT") continue;
        const cause =
          stderr.split(/\r?\n/).find((line) => line.includes("error:")) ??
          (stderr.trim() || message);
        firstFailure ??= new ModuleError(
          "COMPILER_FAILED",
          `${command} cannot compile it: ${cause}`,
          {
            output: stderr,
          },
        );
        if (!/file not found|target/.test(cause)) break;
      }
    }
    if (firstFailure) throw firstFailure;
    const tried = [...new Set(this.#candidates.map(({ command }) => command))].join(" or ");
    throw new ModuleError(
      "NO_COMPILER",
      `reading a header takes a C compiler, and ${tried} was not found: install clang, or set LINMEM_CLANG`,
    );
  }
}
