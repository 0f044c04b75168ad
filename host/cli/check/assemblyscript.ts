// The three functions that AssemblyScript's standard library imports from `env`.

import { ModuleError } from "../../errors.js";
import { STDERR } from "../../files/destination.js";
import { printable } from "../../phrases.js";
import { writeText } from "../../shell/terminal.js";

/** A string's length in bytes is the last word of the header before it. */
const LENGTH_SIZE = 4;

export function assemblyScriptImports(
  memory: () => WebAssembly.Memory,
): Record<string, CallableFunction> {
  const text = (address: number): string => readString(memory(), address >>> 0);
  return {
    // C libraries import an `abort` too, which takes nothing.
    abort(message = 0, file = 0, line = 0, column = 0) {
      const reason = message ? `: ${text(message)}` : "";
      const place = file ? ` (${text(file)}:${line}:${column})` : "";
      throw new ModuleError("ABORTED", `abort${reason}${place}`);
    },
    trace(message: number, length: number, ...values: number[]) {
      const line = `trace: ${printable(text(message))} ${values.slice(0, length).join(", ")}`;
      writeText(`${line.trimEnd()}\n`, STDERR);
    },
    seed: () => Date.now() * Math.random(),
  };
}

/** The address comes from a program under suspicion, so it may hold no string at all. */
function readString({ buffer }: WebAssembly.Memory, address: number): string {
  if (address < LENGTH_SIZE || address > buffer.byteLength) return "?";
  const length = new DataView(buffer).getUint32(address - LENGTH_SIZE, true);
  if (length > buffer.byteLength - address) return "?";
  return Buffer.from(buffer, address, length).toString("utf16le");
}
