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

export class HeaderCompiler {
  #candidates: string[];

  /** `directory` is where its inputs and outputs go. */
  constructor(
    private readonly header: string,
    private readonly directory: string,
    private readonly options: HeaderOptions,
  ) {
    const chosen = options.compiler ?? process.env.LINMEM_CLANG;
    this.#candidates = chosen ? [chosen] : ["clang", "emcc"];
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
    for (const command of this.#candidates) {
      const target = /^em(cc|\+\+)/.test(basename(command)) ? [] : ["--target=wasm32-wasi"];
      try {
        await run(command, [...target, ...args], { maxBuffer: 1 << 26 });
        this.#candidates = [command];
        return;
      } catch (error) {
        const { code, stderr = "", message } = error as NodeJS.ErrnoException & { stderr?: string };
        if (code === "ENOENT") continue;
        const cause =
          stderr.split(/\r?\n/).find((line) => line.includes("error")) ??
          (stderr.trim() || message);
        throw new ModuleError("COMPILER_FAILED", `${command} cannot compile it: ${cause}`, {
          output: stderr,
        });
      }
    }
    const tried = this.#candidates.join(" or ");
    throw new ModuleError(
      "NO_COMPILER",
      `reading a header takes a C compiler, and ${tried} was not found: install clang, or set LINMEM_CLANG`,
    );
  }
}
