// The type of the blocks of an allocation site. The allocator's result is followed outwards through
// the site's calls for as long as each hands it on, and every type that it is given must agree.

import { Attribute, Tag } from "../../binary/dwarf/constants.js";
import type { Entry } from "../../binary/dwarf/entries.js";
import { isRust } from "../../binary/dwarf/leaf-types.js";
import { isCVoid } from "../../binary/dwarf/rust-values.js";
import { callsAt } from "../../binary/dwarf/scopes.js";
import { adjustedTypeOf, dataMembers, typeOf } from "../../binary/dwarf/type-entries.js";
import { isPlainChar } from "../../binary/dwarf/types.js";
import type { ModuleTypes } from "../../binary/dwarf/variables.js";
import type { Symbols } from "../../binary/symbols.js";
import { LinmemError, attempt } from "../../errors.js";
import type { Layout } from "../../layout/model.js";
import { displayName } from "../../layout/pointers.js";
import { i8 } from "../../layout/scalars.js";
import type { Plan } from "../analysis/plan.js";
import { isDirectCall, isIndirectCall } from "../decode/opcodes.js";
import { Mark } from "../decode/pointer-trace.js";
import { routineOf } from "../fields/value-types.js";
import { formOfNew, libraryCallOf, type LibraryCall } from "./library-calls.js";
import { ResultReader, type ResultUses } from "./result-uses.js";

export interface SiteType {
  readonly name: string;
  readonly layout: Layout;
  /** Whether a block may hold several. */
  readonly repeats: boolean;
  /** Where its last member starts, if that is an array that may run on past its end. */
  readonly tailAt?: number | undefined;
}

/** An instruction of the module. */
interface Spot {
  readonly index: number;
  readonly offset: number;
}

/** One call of a site. */
interface Step {
  /** Undefined if the call is indirect. */
  readonly callee: number | undefined;
  readonly form: ReturnType<typeof formOfNew>;
  readonly library?: LibraryCall | undefined;
  readonly uses?: ResultUses | undefined;
}

const TEXT: SiteType = { name: "char", layout: i8, repeats: true };

export function fits({ layout, repeats, tailAt }: SiteType, size: number): boolean {
  if (size === 0) return false;
  if (tailAt !== undefined) return size >= tailAt;
  return repeats ? size % layout.size === 0 : size === layout.size;
}

export class SiteTypes {
  readonly #results: ResultReader;
  /** By offset. Many sites share their inner calls. */
  readonly #steps = new Map<number, Step | undefined>();

  constructor(
    private readonly plan: Plan,
    private readonly symbols: Symbols,
    private readonly types: ModuleTypes,
  ) {
    this.#results = new ResultReader(plan.program, plan.accessors);
  }

  /** @param calls Those that led to the allocator, innermost first. */
  of(calls: readonly Spot[]): SiteType | undefined {
    const result = attempt(LinmemError, () => this.#walk(calls));
    return result.ok ? result.value : undefined;
  }

  #walk(calls: readonly Spot[]): SiteType | undefined {
    const { program, hidden } = this.plan;
    const found: ResultUses[] = [];
    let isSingle = false;
    for (const [depth, call] of calls.entries()) {
      if (!this.#steps.has(call.offset)) this.#steps.set(call.offset, this.#stepAt(call));
      const step = this.#steps.get(call.offset);
      if (!step) break;
      const { callee, form, library, uses } = step;
      // Where the stack lacks a function, as after a tail call, nothing is known of what it did.
      const isExpected =
        callee === undefined ||
        (depth > 0 ? callee === calls[depth - 1]!.index : hidden.has(callee));
      if (!isExpected) break;
      if (library?.kind === "typed")
        return library.type === "char" ? TEXT : this.#siteType(library.type, true);
      if (form) isSingle = form === "single";
      if (library) continue;
      if (uses) found.push(uses);
      // A stack has only the innermost of a function's calls to itself, so its caller is not known.
      const isRecursive = program.survey[call.index]!.calls.has(call.index);
      if (!uses || !(uses.returned & Mark.same) || isRecursive) break;
    }
    return this.#agreed(found, isSingle);
  }

  #stepAt({ index, offset }: Spot): Step | undefined {
    const { program, outline } = this.plan;
    if (!program.isDefined(index)) return undefined;
    const body = this.#results.bodyOf(index);
    const at = body.at(offset);
    const [code = 0, value = 0] = [body.codes[at], body.values[at]];
    if (!isDirectCall(code) && !isIndirectCall(code)) return undefined;
    const callee = isDirectCall(code) ? value : undefined;
    const routine = routineOf(outline, index);
    const address = offset - outline.file.section("code")!.contentStart;
    const calls = routine ? callsAt(routine, address) : [];
    const name = this.symbols.functionName(index) ?? "";
    const step = { callee, form: formOfNew(name), library: libraryCallOf(name, calls) };
    if (step.library) return step;
    const { results } = callee === undefined ? outline.types[value]! : outline.signatureOf(callee);
    return results.length === 1 ? { ...step, uses: this.#results.usesAt(index, offset) } : step;
  }

  #agreed(found: readonly ResultUses[], isSingle: boolean): SiteType | undefined {
    const constructed = found.flatMap((uses) => uses.constructed);
    const claims = [...constructed, ...found.flatMap((uses) => targetsOf(uses.pointers))];
    const distinct = [...new Map(claims.map((each) => [this.types.layoutOf(each), each]))];
    const [layout, type] =
      distinct.find(([, outer]) => distinct.every(([inner]) => this.#startsWith(outer, inner))) ??
      [];
    if (!layout || !type) return undefined;
    // A pointer to a class with virtual functions says only what the object derives from.
    const isConstructed = constructed.some((each) => this.types.layoutOf(each) === layout);
    if (isPolymorphic(layout) && !isConstructed) return undefined;
    const repeats = !isSingle && !found.some((uses) => this.#showsHeader(uses, layout));
    return this.#siteType(type, repeats, !isSingle);
  }

  /** Whether the value is only the first part of its block, however well its size divides it. */
  #showsHeader({ returned, inner, request }: ResultUses, layout: Layout): boolean {
    if (layout.size === 1) return returned === Mark.moved;
    return (
      returned === Mark.moved ||
      targetsOf(inner).some((each) => this.types.layoutOf(each) !== layout) ||
      (request.constant >= layout.size && request.steps.some((step) => step % layout.size !== 0))
    );
  }

  /** Whether a type is another, or has it as its first member or base, at any depth. */
  #startsWith(outer: Entry | undefined, inner: Layout, seen = new Set<Entry>()): boolean {
    if (!outer || seen.has(outer)) return false;
    seen.add(outer);
    if (this.types.layoutOf(outer) === inner) return true;
    const type = this.types.definitionOf(outer);
    const isFirst = (member: Entry): boolean =>
      !member.has(Attribute.bitSize) &&
      (!member.has(Attribute.memberLocation) || member.number(Attribute.memberLocation) === 0);
    const parts = type.tag === Tag.array ? [type] : dataMembers(type).filter(isFirst);
    return parts.some((part) => this.#startsWith(typeOf(part), inner, seen));
  }

  #siteType(type: Entry, repeats: boolean, mayRunOn = false): SiteType | undefined {
    const layout = this.types.layoutOf(type);
    const tailAt = mayRunOn ? tailOf(layout) : undefined;
    if (layout.size === 0) return undefined;
    return { name: isPlainChar(type) ? "char" : displayName(layout), layout, repeats, tailAt };
  }
}

/** What some pointers point to, unless that is code or says nothing. Rust's allocators deal in `u8`. */
function targetsOf(pointers: readonly Entry[]): Entry[] {
  const saysNothing = (type: Entry): boolean =>
    type.tag === Tag.subroutine || (isRust(type) && (type.name === "u8" || isCVoid(type)));
  return pointers
    .flatMap((each) => adjustedTypeOf(each) ?? [])
    .filter((each) => !saysNothing(each));
}

function isPolymorphic(type: Layout): boolean {
  const first = type.kind === "struct" ? type.fields[0] : undefined;
  if (!first) return false;
  return first.name === "" ? isPolymorphic(first.type) : first.name.startsWith("_vptr");
}

/** Before C99, a flexible array was declared with one element or none. */
function tailOf(type: Layout): number | undefined {
  const last = type.kind === "struct" ? type.fields.at(-1) : undefined;
  if (!last) return undefined;
  const { type: member, offset } = last;
  if (member.kind === "array") return member.length <= 1 ? offset : undefined;
  return member.kind === "chars" && member.size === 1 ? offset : undefined;
}
