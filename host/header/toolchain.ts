// Finds and runs the user's C compiler. Paths and macros need no quotes: no shell is involved, except
// for a `.bat` or `.cmd` on Windows, such as emcc, for which cross-spawn quotes them.

import { basename } from "node:path";
import spawn from "cross-spawn";
import { ModuleError, messageOf } from "../errors.js";
import { compilerFailure } from "./diagnostics.js";

/** Two names for one target. A toolchain may keep its libc's headers under only one of them. */
const WASI_TARGETS = ["wasm32-wasi", "wasm32-wasip1"];

/** emcc has a target of its own. */
interface Candidate {
  readonly command: string;
  readonly target?: string;
}

/** Takes standard output as it arrives, one character to a byte. */
export type OutputReader = (chunk: string) => void;

function isEmscripten(command: string): boolean {
  return /^em(cc|\+\+)/i.test(basename(command));
}

function candidatesFor(command: string): Candidate[] {
  if (isEmscripten(command)) return [{ command }];
  return WASI_TARGETS.map((target) => ({ command, target }));
}

export class Toolchain {
  #candidates: Candidate[];

  constructor(readonly chosen: string | undefined) {
    this.#candidates = (chosen ? [chosen] : ["clang", "emcc"]).flatMap(candidatesFor);
  }

  /** The first candidate that succeeds is the only one from then on. */
  async run(args: readonly string[], read?: OutputReader): Promise<void> {
    let firstFailure: ModuleError | undefined;
    for (const candidate of this.#candidates) {
      const { command, target } = candidate;
      if (firstFailure && target !== WASI_TARGETS[1]) break;
      const outcome = await execute(command, target ? [`--target=${target}`, ...args] : args, read);
      if (outcome === "absent") continue;
      if (outcome === "done") {
        this.#candidates = [candidate];
        return;
      }
      const failure = compilerFailure(command, outcome.complaint, isEmscripten(command));
      firstFailure ??= failure;
      if (!/file not found|target/.test(failure.message)) break;
    }
    if (firstFailure) throw firstFailure;
    const tried = [...new Set(this.#candidates.map(({ command }) => command))].join(" or ");
    throw new ModuleError(
      "NO_COMPILER",
      `reading a header takes a C compiler, and ${tried} was not found: install clang, or set LINMEM_CLANG`,
    );
  }
}

type Outcome = "done" | "absent" | { readonly complaint: string };

function execute(command: string, args: readonly string[], read?: OutputReader): Promise<Outcome> {
  const outcome = new Promise<Outcome>((resolve) => {
    const child = spawn(command, args, { stdio: ["ignore", "pipe", "pipe"] });
    let stderr = "";
    child.stdout!.setEncoding("latin1").on("data", (chunk: string) => read?.(chunk));
    child.stderr!.setEncoding("utf8").on("data", (chunk: string) => (stderr += chunk));
    child.on("error", ({ code, message }: NodeJS.ErrnoException) =>
      resolve(code === "ENOENT" ? "absent" : { complaint: message }),
    );
    child.on("close", (status, signal) =>
      resolve(status === 0 ? "done" : { complaint: stderr || `it ended with ${signal ?? status}` }),
    );
  });
  // An argument that cannot be passed, such as a line break for a batch file, throws at once.
  return outcome.catch((error: unknown) => ({ complaint: messageOf(error) }));
}
