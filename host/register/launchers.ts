// NODE_OPTIONS reaches every process of a run: the package manager, Vitest and its workers. Only
// the program and the tests are meant. Vitest has no public way in from here, so this leans on its
// internals; `linmem/vitest/check` does not.

import type { EventEmitter } from "node:events";
import { existsSync, realpathSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { parentPort } from "node:worker_threads";
import { STDERR } from "../files/destination.js";
import type { Vitest } from "../run/vitest-hooks.js";
import { nodeOptionsWarning } from "../run/vitest-version.js";
import { writeLines } from "../shell/terminal.js";

const TEST_WORKER = /\/node_modules\/vitest\/dist\/workers\//;
const LAUNCHER =
  /\/node_modules\/vitest\/|\/(?:npm|pnpm|yarn|corepack)\/(?:bin|dist)\/(?:np[mx]|pnp[mx]|yarn)[^/]*$/;

/** The first message to a worker of Vitest 4 or 5. */
interface Start {
  readonly context?: { readonly config?: { readonly setupFiles?: string[] } };
}

/** Vitest's API, if this is being loaded as a setup file or by a test. */
export function runningVitest(): Vitest | undefined {
  return (globalThis as { __vitest_index__?: Vitest }).__vitest_index__;
}

function scriptPath(): string {
  const script = process.argv[1] ?? "";
  return existsSync(script) ? realpathSync(script).replaceAll("\\", "/") : "";
}

export function scriptRole(): "program" | "launcher" | "test worker" {
  const path = scriptPath();
  if (TEST_WORKER.test(path)) return "test worker";
  return LAUNCHER.test(path) ? "launcher" : "program";
}

export function warnOfOldVitest(): void {
  const path = scriptPath();
  const warning = path.endsWith("/vitest/vitest.mjs") && nodeOptionsWarning(path);
  if (warning) writeLines([[warning]], STDERR);
}

/** Vitest does not hand its own `--import` to its workers. */
export function passOnImport(url: string): void {
  const { NODE_OPTIONS = "" } = process.env;
  if (process.execArgv.some((word) => word.includes("linmem/register")))
    process.env.NODE_OPTIONS = `${NODE_OPTIONS} --import "${url}"`.trim();
}

/** Puts a file first in the configuration that this worker is about to be sent. */
export function addSetupFile(url: URL): void {
  const channel: Pick<EventEmitter, "on" | "once"> = (parentPort as EventEmitter | null) ?? process;
  const on = channel.on.bind(channel);
  // Vitest evaluates a file with this query itself, and so again for each test file.
  const file = `${fileURLToPath(url).replaceAll("\\", "/")}?inline`;
  let isListening = false;
  // A listener starts the flow of messages, so ours must wait for Vitest's own.
  channel.on = (event, listener) => {
    if (event === "message" && !isListening) {
      isListening = true;
      channel.once("message", (start: Start) => start.context?.config?.setupFiles?.unshift(file));
    }
    return on(event, listener);
  };
}
