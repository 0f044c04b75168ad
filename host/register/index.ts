// `node --import linmem/register app.js` checks every module that the program instantiates.
// The checker is imported before the API is patched, so its own modules use the native one.

import { getEnvironmentData, isMainThread, setEnvironmentData } from "node:worker_threads";
import { printable } from "../phrases.js";
import { parseSettings } from "../run/environment.js";
import { atExit } from "../run/exit.js";
import { patchWebAssembly } from "../run/patch.js";
import { STDERR, writeAll } from "../run/printer.js";
import type { CheckSettings } from "../run/settings.js";
import { Watch } from "../run/watch.js";
import { InputError, Status } from "../shell/command.js";

const SHARED_FLAG = "linmem/register: something was found";

// Workers inherit this memory, so that their findings reach the status of the process.
const found =
  (getEnvironmentData(SHARED_FLAG) as Int32Array | undefined) ??
  new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
setEnvironmentData(SHARED_FLAG, found);

const watch = new Watch(settingsOrExit(), () => Atomics.store(found, 0, 1));
patchWebAssembly((module, source) => watch.substitute(module, source));

atExit((status, crash) => {
  try {
    watch.finish(crash);
  } catch (error) {
    complain(error);
    return status || Status.badInput;
  }
  return status === Status.fine && isMainThread && Atomics.load(found, 0) ? Status.found : status;
});

function settingsOrExit(): CheckSettings {
  try {
    return parseSettings(process.env.LINMEM_CHECK ?? "");
  } catch (error) {
    complain(error);
    return process.exit(Status.badInput);
  }
}

function complain(error: unknown): void {
  if (!(error instanceof InputError)) throw error;
  const message = error.message.replace("see --help", "see linmem check --help");
  writeAll(STDERR, `linmem: LINMEM_CHECK: ${printable(message)}\n`);
}
