// linmem's custom sections hold one JSON object with a version.

import { ModuleError, messageOf } from "../errors.js";
import type { WasmFile } from "./sections.js";

const START_SIZE = 64;

export function encodeSection(version: number, contents: object): Uint8Array {
  return new TextEncoder().encode(JSON.stringify({ version, ...contents }));
}

/** Undefined for anything else. What does not start as an object is not even decoded. */
export function parseObject(bytes: Uint8Array, options?: TextDecoderOptions): object | undefined {
  const start = new TextDecoder().decode(bytes.subarray(0, START_SIZE));
  if (!/^\s*(?:\{\s*(?:["}]|$)|$)/.test(start)) return undefined;
  try {
    const value: unknown = JSON.parse(new TextDecoder("utf-8", options).decode(bytes));
    return typeof value === "object" && value ? value : undefined;
  } catch {
    return undefined;
  }
}

/** Undefined if the module has no such section. Whatever `decode` throws counts as corruption. */
export function decodeSection<Stored, T>(
  file: WasmFile,
  name: string,
  newest: number,
  decode: (stored: Stored) => T,
): T | undefined {
  const bytes = file.custom(name);
  if (!bytes) return undefined;
  let version: unknown;
  try {
    const stored = parseObject(bytes) as (Stored & { version?: unknown }) | undefined;
    if (!stored) throw new Error("it is not a JSON object");
    version = stored.version;
    if (!Number.isInteger(version) || (version as number) < 1) throw new Error("it has no version");
    if ((version as number) <= newest) return decode(stored);
  } catch (error) {
    throw new ModuleError("MALFORMED", `the ${name} section is corrupt: ${messageOf(error)}`);
  }
  const message = `the ${name} section has version ${Number(version)}, and this linmem reads up to ${newest}: upgrade linmem`;
  throw new ModuleError("UNSUPPORTED", message, { version: Number(version) });
}
