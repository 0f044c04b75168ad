// The exports of a module as its DWARF describes them, with the types that they need.

import type { Declaration, Declarations, UnboundDeclaration } from "../../layout/declarations.js";
import { demangle } from "../demangle/index.js";
import {
  isIncidental,
  isToolchainExport,
  readExports,
  readGlobalValues,
  type Export,
} from "../exports.js";
import type { WasmFile } from "../sections.js";
import { Attribute, VARIABLE_TAG } from "./constants.js";
import { declaredTypes, type Described } from "./declared-types.js";
import { DebugInfo, splitDwarf, type Entry } from "./entries.js";
import { DwarfFunctions, type Match } from "./functions.js";
import { isRust, isZig } from "./leaf-types.js";
import { holderOf, isMangled, sourceNameOf, symbolOf } from "./origins.js";
import { needsRustAbi } from "./rust-values.js";
import { SIGNATURE_TAGS, parameterListOf, parametersOf, readSignature } from "./signatures.js";
import { SourceFiles } from "./source-files.js";
import { targetOf } from "./target.js";
import { adjustedTypeOf, typeOf } from "./type-entries.js";
import { DwarfTypes } from "./types.js";
import { addressOf } from "./variables.js";

const UNDESCRIBED =
  "the debug information does not describe it: give -g to the compiler, and to wasm-opt if that runs";
const MANGLED = 'its name is mangled: declare it extern "C", and in Rust #[no_mangle]';
const NOT_C_ABI = `it does not follow the C ABI: declare it extern "C"`;
const SPREAD =
  "it does not follow the C ABI, since this rustc spreads a struct over several parameters: pass a pointer, or use rustc 1.89 or later";
/** Without optimisation, LLVM leaves out a struct parameter that the function never uses. */
const INCOMPLETE =
  "its parameters in the debug information are not those of its code, as when a struct parameter is unused at -O0: use its header";
const NO_RESULT_TYPE =
  "its code does not fit its debug information, where Zig records a struct result as void: give bind its signature";

interface Names {
  readonly name: string;
  readonly exportName?: string;
}

export function dwarfDeclarations(file: WasmFile, unexported: boolean): Declarations {
  const info = new DebugInfo(file, new Set([...SIGNATURE_TAGS, VARIABLE_TAG]));
  const types = new DwarfTypes(info);
  const files = new SourceFiles();
  const functions = new DwarfFunctions(file, info, types);
  const matchVariable = variableMatcher(file, info);
  const exports = readExports(file).filter(
    ({ name, kind }) => (kind === "function" || kind === "global") && !isToolchainExport(name),
  );

  const declare = (entry: Entry, names: Names, index?: number): Declaration => {
    const item = declareAsWritten(entry, names, types);
    if (item.kind !== "function" || functions.fits(entry, index)) return item;
    return { kind: "unbound", name: item.name, reason: whyUnfit(entry) };
  };

  const taken = new Set(exports.map(({ name }) => name));
  const described: Described[] = [];
  const unmatched: UnboundDeclaration[] = [];
  for (const exported of exports) {
    const { name, kind } = exported;
    const match = kind === "function" ? functions.match(exported) : matchVariable(exported);
    if (isMangled(name)) unmatched.push({ kind: "unbound", name: demangle(name), reason: MANGLED });
    else if (typeof match === "object")
      described.push({
        entry: match,
        item: declare(match, claimName(match, name, taken), exported.index),
      });
    else if (!isIncidental(name))
      unmatched.push({ kind: "unbound", name, reason: match ?? UNDESCRIBED });
  }
  if (
    info.isSplit &&
    unmatched.some(({ reason }) => reason === UNDESCRIBED) &&
    !described.some(({ entry }) => files.ownFileOf(entry))
  )
    throw splitDwarf();
  for (const [name, entry] of unexported ? functions.external() : []) {
    if (taken.has(name) || isMangled(name) || isToolchainExport(name)) continue;
    described.push({ entry, item: declare(entry, { name }) });
  }

  const bound = described.filter(({ item }) => item.kind !== "unbound").map(({ entry }) => entry);
  const all = [...declaredTypes(bound, { info, types, files }), ...described];
  const items = files.inSourceOrder(all).map(({ item }) => item);
  return { target: targetOf(file, info, files), items: [...items, ...unmatched] };
}

function whyUnfit(routine: Entry): string {
  if (isRust(routine)) return NOT_C_ABI;
  return isZig(routine) ? NO_RESULT_TYPE : INCOMPLETE;
}

/** The name in the source, unless it is private, or another export has it. */
function claimName(entry: Entry, exportName: string, taken: Set<string>): Names {
  const name = symbolOf(entry) === undefined ? undefined : sourceNameOf(entry);
  if (name === undefined || taken.has(name) || !/^\w+$/.test(name)) return { name: exportName };
  taken.add(name);
  return { name, exportName };
}

function declareAsWritten(entry: Entry, names: Names, { layoutOf }: DwarfTypes): Declaration {
  const typed = holderOf(entry, Attribute.type) ?? entry;
  if (entry.tag === VARIABLE_TAG)
    return { kind: "variable", ...names, type: layoutOf(adjustedTypeOf(typed)) };
  const unbound = (reason: string): Declaration => ({ kind: "unbound", name: names.name, reason });
  const passed = [...parametersOf(parameterListOf(entry)), typed].map(typeOf);
  const foreign = passed.find((type) => type && needsRustAbi(type));
  if (foreign) return unbound(`it passes ${foreign.name}, which only Rust can pass`);
  const signature = readSignature(entry, layoutOf);
  if (signature.variadic) return unbound("it is variadic");
  if (signature.spreads) return { kind: "unbound", name: names.name, reason: SPREAD, signature };
  return { kind: "function", ...names, signature };
}

/** An exported variable is a global that holds its address. */
function variableMatcher(file: WasmFile, info: DebugInfo): (exported: Export) => Match {
  const values = readGlobalValues(file);
  const bySymbol = new Map<string, Entry>();
  const byAddress = new Map<number, Entry>();
  const external = new Set<string>();
  for (const entry of info.entries.values()) {
    if (entry.tag !== VARIABLE_TAG) continue;
    // Zig does not mark an exported variable as external.
    const symbol = symbolOf(entry) ?? (isZig(entry) ? entry.name : undefined);
    if (symbol === undefined) continue;
    external.add(symbol);
    const address = addressOf(entry);
    if (address === undefined) continue;
    bySymbol.set(`${symbol} ${address}`, entry);
    byAddress.set(address, entry);
  }
  return ({ name, index }) => {
    const value = values[index];
    if (typeof value !== "bigint")
      return "it is a WebAssembly global, and not a variable in memory";
    const address = Number(value < 0n ? BigInt.asUintN(32, value) : value);
    const named = bySymbol.get(`${name} ${address}`);
    if (named) return named;
    if (external.has(name))
      return "it has no fixed address: it is thread-local, or the module is relocatable";
    // An alias. The linker's own marks, such as `__start_data`, also share a variable's address.
    return isIncidental(name) ? undefined : byAddress.get(address);
  };
}
