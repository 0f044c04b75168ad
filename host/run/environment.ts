// The options of `linmem/register` and of a test suite, from LINMEM_CHECK.

import { claimOn } from "../files/outputs.js";
import { InputError, parseArguments } from "../shell/command.js";
import { CHECK_FLAGS, readSettings, type CheckSettings } from "./settings.js";

/** A word is any run of quoted parts and of characters other than spaces and quotes. */
const WORD = /(?:"[^"]*"|'[^']*'|[^\s"'])+/g;
const QUOTED = /"([^"]*)"|'([^']*)'/g;

/** Throws an `InputError` that names the variable. */
export function environmentSettings(): CheckSettings {
  try {
    return parseSettings(process.env.LINMEM_CHECK ?? "");
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const message = error.message.replace("see --help", "see linmem check --help");
    throw new InputError(`LINMEM_CHECK: ${message}`);
  }
}

function parseSettings(text: string): CheckSettings {
  if (text.replace(WORD, "").trim()) throw new InputError("a quote is not closed");
  const words = (text.match(WORD) ?? []).map((word) => word.replace(QUOTED, "$1$2"));
  const { values, positionals } = parseArguments(words, CHECK_FLAGS);
  if (positionals.length > 0) throw new InputError(`"${positionals[0]}" is not an option`);
  const [output, pprof, snapshot] = [values.output, values.pprof, values.snapshot].map((path) =>
    path?.replaceAll("%p", String(process.pid)),
  );
  return readSettings(
    { ...values, output, pprof, snapshot },
    { inputs: claimOn(process.argv[1], "the program's script"), words: process.argv.slice(2) },
  );
}
