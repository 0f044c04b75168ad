// The last moment of a process, on Node, Bun and Deno.

import { createRequire } from "node:module";
import process from "node:process";

type Method = (...args: unknown[]) => unknown;

export interface Ending {
  /** Called with an exception that nothing handled, before the runtime prints it. */
  crashed(error: unknown): void;
  /** Called once, and returns the status to end with. */
  exiting(status: number): number;
}

const CRASHED = 1;
const methods = process as unknown as Record<"emit" | "exit" | "reallyExit", Method>;

/**
 * `exiting` comes after the program's own exit listeners, which may still free memory or set the
 * status. An ordinary listener of ours would run before them.
 */
export function atExit(ending: Ending): void {
  let done = false;
  const finish = (status: unknown): unknown => {
    if (done) return status;
    done = true;
    const given = Number(status ?? 0);
    const wanted = ending.exiting(given);
    if (wanted !== given) process.exitCode = wanted;
    return wanted;
  };

  process.on("uncaughtExceptionMonitor", (error) => {
    if (isHandled()) return;
    ending.crashed(error);
    // Deno has no exit event after a crash.
    if (process.versions.deno) finish(CRASHED);
  });
  const onExit = (status?: unknown): unknown => finish(process.exitCode ?? status);
  if (process.versions.bun) {
    listenLast(onExit);
    afterBunTests(() => finish(0) === 0);
  } else followEmit(onExit);
  if (process.versions.deno) followDeno(finish);
  // An exit listener that calls process.exit comes straight here.
  const { reallyExit } = methods;
  methods.reallyExit = (status) => reallyExit.call(process, finish(status));
}

function followEmit(onExit: Method): void {
  const { emit } = methods;
  methods.emit = function (this: unknown, event, ...args) {
    try {
      return emit.call(this, event, ...args);
    } finally {
      if (event === "exit") onExit(args[0]);
    }
  };
}

/** Deno emits the exit event only if it has a listener, and `Deno.exit` does not emit it at all. */
function followDeno(finish: Method): void {
  process.on("exit", () => {});
  const { Deno } = globalThis as unknown as { Deno: { exit: Method; exitCode: number } };
  const { exit } = Deno;
  Deno.exit = (status) => exit(finish(status ?? Deno.exitCode));
}

/** Bun calls the listeners without `emit`, so ours moves behind each that is added. */
function listenLast(onExit: Method): void {
  const moveLast = (): unknown => process.off("exit", onExit).on("exit", onExit);
  moveLast();
  process.on("newListener", (event: unknown, listener: unknown) => {
    if (event === "exit" && listener !== onExit) queueMicrotask(moveLast);
  });
  const { exit } = methods;
  methods.exit = (...args) => {
    moveLast();
    return exit.apply(process, args);
  };
}

/** `bun test` has no exit event, and only a hook that throws can fail it. */
function afterBunTests(isClean: () => boolean): void {
  const { afterAll } = createRequire(import.meta.url)("bun:test") as { afterAll: Method };
  try {
    afterAll(() => {
      if (!isClean()) throw new Error("linmem: the run is not clean; see the report above");
    });
  } catch {
    // Bun refuses the hook in a run that is not of tests, and nothing else tells the two apart.
  }
}

function isHandled(): boolean {
  return (
    process.listenerCount("uncaughtException") > 0 || process.hasUncaughtExceptionCaptureCallback()
  );
}
