// Compiles source of our own after the user's headers, in their language and for their target.

import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { ModuleError, ValueError } from "../errors.js";
import { isCompilerFailure, likelierFailure, refusedLines } from "./diagnostics.js";
import type { HeaderOptions } from "./options.js";
import { Toolchain, type OutputReader } from "./toolchain.js";

/** Earlier versions leave out `_Atomic`, and the alignment of a typedef. */
export const DEBUG_INFO = "-gdwarf-5";

const CPP_HEADER = /\.(hpp|hh|hxx|h\+\+)$/i;
/** The default edition differs from one version of clang to the next. */
const CPP_FLAGS = ["-std=gnu++17"];
const QUIET = ["-w", "-fno-color-diagnostics"];
const PROBING = ["-ferror-limit=0", "-fno-caret-diagnostics", "-fno-spell-checking"];
const CPP_PROBING = ["-fno-access-control", "-Wno-c++11-narrowing"];
const INPUT = "linmem-probe";

/** It is also a definition, without which a compiler may emit no debug information at all. */
const TARGET_QUESTION = `char linmem_target[] = "linmem target: "
#ifdef __wasm64__
  "wasm64"
#elif defined __wasm32__
  "wasm32"
#endif
#ifdef __EMSCRIPTEN__
  "-emscripten";
#elif defined __wasi__
  "-wasi";
#else
  "-unknown";
#endif
`;

/** Its files last as long as `action` does. */
export async function withCompiler<T>(
  paths: readonly string[],
  options: HeaderOptions,
  action: (compiler: HeaderCompiler) => Promise<T>,
): Promise<T> {
  if (paths.length === 0) throw new ValueError("INVALID_VALUE", "the list of headers is empty");
  const headers = [...new Set(paths.map((path) => resolve(path)))];
  const directory = await mkdtemp(join(tmpdir(), "linmem-"));
  try {
    return await action(new HeaderCompiler(headers, directory, options));
  } finally {
    await rm(directory, { recursive: true, force: true });
  }
}

export class HeaderCompiler {
  readonly #toolchain: Toolchain;
  readonly #userFlags: readonly string[];
  #isCpp: boolean;

  /** `directory` is where its inputs and outputs go. */
  constructor(
    readonly headers: readonly string[],
    readonly directory: string,
    { compiler = process.env.LINMEM_CLANG, include = [], define = [], flags = [] }: HeaderOptions,
  ) {
    this.#toolchain = new Toolchain(compiler);
    this.#userFlags = [
      ...include.map((path) => `-I${path}`),
      ...define.map((macro) => `-D${macro}`),
      ...flags,
    ];
    this.#isCpp =
      headers.some((path) => CPP_HEADER.test(path)) ||
      /(^| )-x ?c\+\+/.test(flags.join(" ")) ||
      /\+\+(-\d+)?(\.\w+)?$/.test(compiler ?? "");
  }

  get isCpp(): boolean {
    return this.#isCpp;
  }

  /** Comes first: it compiles the headers alone, and settles their language and target. */
  async open(flags: readonly string[] = []): Promise<{ object: Buffer; target: string }> {
    const compile = (): Promise<Buffer> => this.compile(TARGET_QUESTION, ["-c", ...flags]);
    const object = await compile().catch((asC: unknown) => {
      if (this.#isCpp || !isCompilerFailure(asC)) throw asC;
      this.#isCpp = true;
      return compile().catch((asCpp: unknown) => {
        throw isCompilerFailure(asCpp) ? likelierFailure(asC, asCpp) : asC;
      });
    });
    const target = /linmem target: (wasm\d\d-[a-z]+)/.exec(object.toString("latin1"))?.[1];
    if (target) return { object, target };
    throw new ModuleError("NOT_WASM", "the compiler's flags do not give a WebAssembly object file");
  }

  /** What the compiler writes for the headers followed by `source`. `flags` has `-c` or `-E`. */
  async compile(source: string, flags: readonly string[]): Promise<Buffer> {
    const input = join(this.directory, INPUT + this.#extension);
    const output = join(this.directory, "output");
    await writeFile(input, source);
    const headers = this.headers.flatMap((path) => ["-include", path]);
    await this.#run([...flags, ...headers, input, "-o", output]);
    return readFile(output);
  }

  /** The same, without the lines that the compiler refuses, which leave no trace in the output. */
  async probe(lines: readonly string[], flags: readonly string[]): Promise<Buffer> {
    const kept = [...lines];
    const all = [...flags, ...PROBING, ...(this.#isCpp ? CPP_PROBING : [])];
    for (;;) {
      try {
        return await this.compile(`${kept.join("\n")}\n`, all);
      } catch (error) {
        if (!isCompilerFailure(error)) throw error;
        const refused = [...refusedLines(error, INPUT + this.#extension)].filter((at) => kept[at]);
        if (refused.length === 0) throw error;
        for (const at of refused) kept[at] = "";
      }
    }
  }

  /** Dumps the syntax tree of preprocessed text, as JSON. */
  async dumpTree(text: Uint8Array, read: OutputReader): Promise<void> {
    const input = join(this.directory, this.#isCpp ? "headers.ii" : "headers.i");
    await writeFile(input, text);
    const language = this.#isCpp ? "-xc++-cpp-output" : "-xcpp-output";
    const dump = ["-fsyntax-only", "-Xclang", "-ast-dump=json", "-ferror-limit=0"];
    await this.#run([...dump, language, input], read);
  }

  get #extension(): string {
    return this.#isCpp ? ".cpp" : ".c";
  }

  #run(args: readonly string[], read?: OutputReader): Promise<void> {
    const edition = this.#isCpp ? CPP_FLAGS : [];
    return this.#toolchain.run([...edition, ...this.#userFlags, ...QUIET, ...args], read);
  }
}

/** A header may reuse any of its names as a macro afterwards, so `lines` start by ending those. */
export function withoutMacros(lines: readonly string[]): string[] {
  const names = new Set(lines.flatMap((line) => line.match(/[\p{ID_Continue}$]+/gu) ?? []));
  const macros = [...names].filter(
    (name) => !/^(\d|linmem_|__UINT\d+_TYPE__$|defined$)/.test(name),
  );
  return [...macros.map((name) => `#undef ${name}`), ...lines];
}
