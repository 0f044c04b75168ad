// Child processes that do not block, so that concurrent tests use every core.

import { execFile } from "node:child_process";
import { availableParallelism } from "node:os";

/** Flags for a Node that ends within a second or two, and so gains nothing by optimising its code. */
export const BRIEF_RUN = ["--no-opt", "--no-wasm-tier-up", "--no-wasm-dynamic-tiering"];

let idle = availableParallelism();
const waiting = [];

/** Runs a command when a core is free, and returns `{ status, stdout, stderr }`. */
export async function run([file, ...args], { env, ...options } = {}) {
  if (idle > 0) idle--;
  else await new Promise((resolve) => waiting.push(resolve));
  const settings = { env: { ...process.env, ...env }, maxBuffer: 1 << 28, ...options };
  const result = await new Promise((resolve) =>
    execFile(file, args, settings, (error, stdout, stderr) =>
      resolve({ status: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    ),
  );
  if (waiting.length > 0) waiting.shift()();
  else idle++;
  return result;
}

/** The output of a command that must succeed. */
export async function outputOf(command, options) {
  const { status, stdout, stderr } = await run(command, options);
  if (status !== 0) throw new Error(`${command.join(" ")} ended with ${status}\n${stderr}`);
  return stdout;
}

/** Node reads these at every start, which doubles the time of a short process. Only npm needs them. */
export function setAsideCertificates() {
  if (!process.env.NODE_EXTRA_CA_CERTS) return;
  process.env.LINMEM_NPM_CA_CERTS = process.env.NODE_EXTRA_CA_CERTS;
  delete process.env.NODE_EXTRA_CA_CERTS;
}
