// WASI from node:wasi, on the same standard streams as the command that runs it.

import type { Grants } from "./job.js";

const VERSIONS = { wasi_snapshot_preview1: "preview1", wasi_unstable: "unstable" } as const;
const LAST_STANDARD_STREAM = 2;
const SUCCESS = 0;
const BAD_DESCRIPTOR = 8;

type SystemCall = (...args: number[]) => number;

export interface System {
  readonly imports: Record<string, Record<string, CallableFunction> | undefined>;
  /** Gives the system calls their memory. They fail until then. */
  attach(memory: WebAssembly.Memory): void;
}

/** Thrown through the program when it calls `proc_exit`. */
export class Exit extends Error {
  constructor(readonly code: number) {
    super(`the program exited with status ${code}`);
  }
}

export async function createSystem(
  importedModules: readonly string[],
  grants: Grants,
  stdout: number,
): Promise<System> {
  const name = importedModules.includes("wasi_unstable")
    ? "wasi_unstable"
    : "wasi_snapshot_preview1";
  // Loading node:wasi warns that it is experimental, which is not the program's output.
  process.removeAllListeners("warning");
  const { WASI } = await import("node:wasi");
  const wasi = new WASI({ ...grants, version: VERSIONS[name], stdout });
  const proc_exit = (code: number): never => {
    throw new Exit(code);
  };
  return {
    imports: { [name]: { ...keepingStreamsOpen(wasi.wasiImport), proc_exit } },
    attach(memory) {
      // Bun's WASI has this in place of `initialize`.
      const { setMemory } = wasi as { setMemory?: (memory: WebAssembly.Memory) => void };
      if (setMemory) setMemory.call(wasi, memory);
      else wasi.initialize({ exports: { memory } });
    },
  };
}

/**
 * The report is written after the program ends, so the program must not really close the standard
 * streams. It is shown descriptors that behave as if it had.
 */
function keepingStreamsOpen(calls: Record<string, SystemCall>): Record<string, SystemCall> {
  /** What stands behind a descriptor, where that is not itself. A closed one has null. */
  const moved = new Map<number, number | null>();
  const behind = (descriptor: number): number | null =>
    moved.has(descriptor) ? moved.get(descriptor)! : descriptor;

  const close = (descriptor: number): number => {
    const real = behind(descriptor);
    if (real === null) return BAD_DESCRIPTOR;
    if (descriptor <= LAST_STANDARD_STREAM) moved.set(descriptor, null);
    if (real <= LAST_STANDARD_STREAM) return SUCCESS;
    // The number is free for the next file that is opened.
    moved.delete(real);
    return calls.fd_close!(real);
  };

  const renumber = (from: number, to: number): number => {
    const real = behind(from);
    if (real === null || behind(to) === null) return BAD_DESCRIPTOR;
    if (from === to) return SUCCESS;
    if (to > LAST_STANDARD_STREAM) return calls.fd_renumber!(real, to);
    close(to);
    moved.set(to, real).set(from, null);
    return SUCCESS;
  };

  const translated = Object.entries(calls).map(([name, call]): [string, SystemCall] => {
    if (!name.startsWith("fd_")) return [name, call];
    const onDescriptor: SystemCall = (descriptor, ...rest) => {
      const real = behind(descriptor);
      return real === null ? BAD_DESCRIPTOR : call(real, ...rest);
    };
    return [name, onDescriptor];
  });
  return { ...Object.fromEntries(translated), fd_close: close, fd_renumber: renumber };
}
