// The one schema of the checker's options. The flags, LINMEM_CHECK, `check` and a page's
// `configure` are all held to it before the program runs, and not at its first finding.

import * as v from "valibot";
import { CheckError } from "../errors.js";
import { printable, show } from "../phrases.js";
import { ALLOCATOR_ROLES, type CheckOptions, type ReportOptions } from "./model.js";
import { parseSuppressions } from "./runtime/suppressions.js";

export type OptionName = keyof CheckOptions | keyof ReportOptions;

/** A schema, and what it asks for in words that follow "is". */
type Rule = readonly [schema: v.GenericSchema, expected: string];

const BOOLEAN: Rule = [v.boolean(), "a boolean"];
const STRING: Rule = [v.string(), "a string"];
const FUNCTION: Rule = [v.function(), "a function"];
const AnyObject = v.object({});

const MODULE_RULES: Record<keyof CheckOptions, Rule> = {
  name: STRING,
  mode: [v.picklist(["check", "profile"]), '"check" or "profile"'],
  allocator: [
    v.record(v.string(), v.union([v.string(), v.number(), v.bigint()])),
    "an object of names or indexes by role",
  ],
  halt: BOOLEAN,
  suppressions: [v.array(v.string()), "an array of strings"],
  quarantineBytes: [v.pipe(v.number(), v.safeInteger(), v.minValue(0)), "a number of bytes"],
  allCallers: BOOLEAN,
  sourceMap: STRING,
  compileOptions: [v.nullable(AnyObject), "an object"],
  onStart: FUNCTION,
  onFinding: FUNCTION,
};
const REPORT_RULES: Record<keyof ReportOptions, Rule> = { interrupted: STRING, leaks: BOOLEAN };
const RULES = { ...MODULE_RULES, ...REPORT_RULES };

const warned = new Set<string>();

/** For `check` and `CheckedModule`. Earlier releases ignored an unknown key, so it only warns. */
export function checkOptions(options: CheckOptions): void {
  const names = Object.keys(MODULE_RULES) as OptionName[];
  checkValues(options, names);
  warnOfUnknown(options, names);
}

/** For a checker's `report`. */
export function checkReportOptions(options: ReportOptions): void {
  warnOfUnknown(options, Object.keys(REPORT_RULES) as OptionName[]);
}

/** For those who take only some of the options, and refuse any other. */
export function checkExactly(options: object, names: readonly OptionName[]): void {
  checkValues(options, names);
  const [unknown] = unknownKeys(options, names);
  if (unknown !== undefined) refuse(noneOf("the option", unknown, names));
}

export function refuse(message: string): never {
  throw new CheckError("INVALID_OPTION", message);
}

function checkValues(options: CheckOptions & ReportOptions, names: readonly OptionName[]): void {
  if (!v.safeParse(AnyObject, options).success)
    refuse(`the options are an object, not ${show(options)}`);
  for (const name of names) {
    const [schema, expected] = RULES[name];
    const value = options[name];
    if (!v.is(v.optional(schema), value))
      refuse(`the option ${name} is ${expected}, not ${show(value)}`);
  }
  const [role] = unknownKeys(options.allocator ?? {}, ALLOCATOR_ROLES);
  if (role !== undefined) refuse(noneOf("the allocator's role", role, ALLOCATOR_ROLES));
  parseSuppressions(options.suppressions ?? []);
}

/** Once for each key, since a program may check thousands of instances. */
function warnOfUnknown(options: object, names: readonly OptionName[]): void {
  for (const key of unknownKeys(options, names)) {
    const warning = printable(`linmem: ${noneOf("the option", key, names)}, so it is ignored`);
    if (!warned.has(warning)) console.warn(warning);
    warned.add(warning);
  }
}

function unknownKeys(given: object, known: readonly string[]): string[] {
  return Object.keys(given).filter((key) => !known.includes(key));
}

function noneOf(what: string, key: string, known: readonly string[]): string {
  return `${what} ${show(key)} is none of ${known.join(", ")}`;
}
