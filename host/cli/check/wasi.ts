// WASI from node:wasi, on the same standard streams as the command that runs it.

import type { Grants } from "./job.js";

const VERSIONS = { wasi_snapshot_preview1: "preview1", wasi_unstable: "unstable" } as const;
const LAST_STANDARD_STREAM = 2;
const SUCCESS = 0;
const BAD_DESCRIPTOR = 8;
/** A broken pipe, and a socket that was reset. */
const READER_GONE = [64, 15];
/** How many writes nobody may read before the program is taken for an endless one. */
const MAX_UNREAD_WRITES = 100_000;
/** An `iovec` is an address and a length. */
const IOVEC = { size: 8, length: 4 };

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

/** Thrown through a program that goes on writing to a pipe with no reader. */
export class OutputClosed extends Error {
  constructor() {
    super("the program was stopped, since nothing read its output");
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
  let attached: WebAssembly.Memory;
  const calls = wasi.wasiImport as Record<string, SystemCall>;
  const fd_write = droppingUnread(calls.fd_write!, () => attached);
  return {
    imports: { [name]: { ...keepingStreamsOpen({ ...calls, fd_write }), proc_exit } },
    attach(memory) {
      attached = memory;
      // Bun's WASI has this in place of `initialize`.
      const { setMemory } = wasi as { setMemory?: (memory: WebAssembly.Memory) => void };
      if (setMemory) setMemory.call(wasi, memory);
      else wasi.initialize({ exports: { memory } });
    },
  };
}

/**
 * WASI has no SIGPIPE, so a program takes a reader such as `head` for a failure, and may panic.
 * What it writes to a closed standard stream is dropped, so that it is checked to its end.
 */
function droppingUnread(write: SystemCall, memory: () => WebAssembly.Memory): SystemCall {
  let unread = 0;
  return (descriptor, vectors, count, writtenAt) => {
    const status = write(descriptor, vectors, count, writtenAt);
    if (descriptor > LAST_STANDARD_STREAM || !READER_GONE.includes(status)) return status;
    if (++unread > MAX_UNREAD_WRITES) throw new OutputClosed();
    // SAFETY: the system call has checked these addresses, or it would have failed otherwise.
    const view = new DataView(memory().buffer);
    let total = 0;
    for (let nth = 0; nth < count; nth++)
      total += view.getUint32((vectors >>> 0) + nth * IOVEC.size + IOVEC.length, true);
    view.setUint32(writtenAt >>> 0, total, true);
    return SUCCESS;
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
