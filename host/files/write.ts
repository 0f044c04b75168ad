// Writing to a file, a descriptor or a stream. Every write is synchronous, so that it works as a
// process exits.

import { closeSync, fchmodSync, fchownSync, fsyncSync, openSync, renameSync } from "node:fs";
import { rmSync, writeSync, type BigIntStats } from "node:fs";
import { dirname, join } from "node:path";
import { runInNewContext } from "node:vm";
import { isMainThread } from "node:worker_threads";
import type { Destination } from "./destination.js";

export type Parts = readonly (string | Uint8Array)[];

/** Runs the steps during which a temporary file exists, and decides what a signal does to them. */
export type SignalGuard = (steps: () => void, cleanUp: () => void) => void;

const RETRY_MS = 2;
const PERMISSIONS = 0o7777n;
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** A file is replaced in one step: a reader, or a crash, finds all of the old or all of the new. */
export function writeTo(destination: Destination, parts: Parts, guard: SignalGuard): void {
  if (destination.kind !== "file") return appendTo(destination, parts);
  const { path, stats } = destination;
  const draft = join(dirname(path), `.linmem-${Math.random().toString(36).slice(2)}.tmp`);
  const cleanUp = (): void => rmSync(draft, { force: true });
  guard(() => {
    const file = openSync(draft, "wx", stats ? 0o600 : 0o666);
    try {
      fill(file, parts, stats);
      renameSync(draft, path);
    } catch (error) {
      cleanUp();
      throw error;
    }
  }, cleanUp);
}

export function appendTo(destination: Destination, parts: Parts): void {
  const isOpen = destination.kind === "descriptor";
  const file = isOpen ? destination.descriptor : openSync(destination.path, "a");
  try {
    for (const part of parts) writeAll(file, part);
  } finally {
    if (!isOpen) closeSync(file);
  }
}

/** Waits for a slow reader. One that has gone, as `head` does, is no error of ours. */
export function writeAll(descriptor: number, contents: string | Uint8Array): void {
  const bytes = typeof contents === "string" ? Buffer.from(contents) : contents;
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "EPIPE" || code === "ECONNRESET") return;
      if (code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
    }
  }
}

/** For the results of a run that has ended: a signal is ignored until the file is in place. */
export const ignoringSignals: SignalGuard = (steps) => {
  const ignore = (): void => {};
  for (const signal of SIGNALS) process.on(signal, ignore);
  try {
    steps();
  } finally {
    for (const signal of SIGNALS) process.off(signal, ignore);
  }
};

/**
 * For a program that goes on afterwards, and so must not lose a signal. Ctrl-C still ends it, once
 * the temporary file is gone. Synchronous code can hear of no other signal.
 */
export const stoppingAtCtrlC: SignalGuard = (steps, cleanUp) => {
  if (!isMainThread || process.listenerCount("SIGINT") > 0) return steps();
  try {
    runInNewContext("steps()", { steps }, { breakOnSigint: true, displayErrors: false });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ERR_SCRIPT_EXECUTION_INTERRUPTED") {
      cleanUp();
      process.kill(process.pid, "SIGINT");
    }
    throw error;
  }
};

function fill(file: number, parts: Parts, old: BigIntStats | undefined): void {
  try {
    if (old) copyPermissions(file, old);
    for (const part of parts) writeAll(file, part);
    fsyncSync(file);
  } finally {
    closeSync(file);
  }
}

function copyPermissions(file: number, { uid, gid, mode }: BigIntStats): void {
  const unchanged = -1;
  const steps = [
    () => fchownSync(file, unchanged, Number(gid)),
    () => fchownSync(file, Number(uid), unchanged),
    () => fchmodSync(file, Number(mode & PERMISSIONS)),
  ];
  for (const step of steps) {
    try {
      step();
    } catch {
      // Only root may give a file away, and some file systems have no owners or modes.
    }
  }
}
