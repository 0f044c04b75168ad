import { CheckError } from "../errors.js";
import { show } from "../phrases.js";
import type { CheckOptions } from "./model.js";
import { parseSuppressions } from "./runtime/suppressions.js";

const TYPES = {
  name: "string",
  halt: "boolean",
  allCallers: "boolean",
  sourceMap: "string",
  compileOptions: "object",
  onStart: "function",
  onFinding: "function",
} as const;

/** Refuses a wrong option before the program runs, and not at its first finding. */
export function checkOptions(options: CheckOptions): void {
  if (!isObject(options)) refuse("the options are an object", options);
  const { mode = "check", quarantineBytes = 0, suppressions = [], allocator = {} } = options;
  if (mode !== "check" && mode !== "profile") refuse('the mode is "check" or "profile"', mode);
  if (!Number.isSafeInteger(quarantineBytes) || quarantineBytes < 0)
    refuse("the quarantine is a number of bytes", quarantineBytes);
  if (!isObject(allocator))
    refuse("the option allocator is an object of functions by role", allocator);
  for (const [name, type] of Object.entries(TYPES)) {
    const value = options[name as keyof typeof TYPES];
    if (value !== undefined && typeof value !== type)
      refuse(`the option ${name} is ${type === "object" ? "an" : "a"} ${type}`, value);
  }
  if (!Array.isArray(suppressions) || suppressions.some((line) => typeof line !== "string"))
    refuse("the option suppressions is an array of strings", suppressions);
  parseSuppressions(suppressions);
}

function isObject(value: unknown): boolean {
  return typeof value === "object" && value !== null;
}

function refuse(rule: string, value: unknown): never {
  throw new CheckError("INVALID_OPTION", `${rule}, not ${show(value)}`);
}
