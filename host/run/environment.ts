// The options of `linmem/register`, from LINMEM_CHECK.

import { isMainThread, threadId } from "node:worker_threads";
import { InputError, parseArguments } from "../shell/command.js";
import { CHECK_FLAGS, readSettings, type CheckSettings } from "./settings.js";

/** A word is any run of quoted parts and of characters other than spaces and quotes. */
const WORD = /(?:"[^"]*"|'[^']*'|[^\s"'])+/g;
const QUOTED = /"([^"]*)"|'([^']*)'/g;

export function parseSettings(text: string): CheckSettings {
  if (text.replace(WORD, "").trim()) throw new InputError("a quote is not closed");
  const words = (text.match(WORD) ?? []).map((word) => word.replace(QUOTED, "$1$2"));
  const { values, positionals } = parseArguments(words, CHECK_FLAGS);
  if (positionals.length > 0) throw new InputError(`"${positionals[0]}" is not an option`);
  const [output, pprof, snapshot] = [values.output, values.pprof, values.snapshot].map(ownPath);
  return readSettings({ ...values, output, pprof, snapshot });
}

/** Child processes and workers inherit the variable, and must not overwrite each other's files. */
function ownPath(path: string | undefined): string | undefined {
  const withPid = path?.replaceAll("%p", String(process.pid));
  return withPid === undefined || isMainThread ? withPid : `${withPid}.${threadId}`;
}
