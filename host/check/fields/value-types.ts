// The DWARF type of a value at an instruction. A pointer has a type because it is:
//
//   loaded from a variable, or from a member that another typed pointer leads to
//   stored in a variable's slot, as unoptimised Rust does only for the debugger
//   in the local where an optimised function keeps a variable
//   the result of a function

import { ParameterTag } from "../../binary/dwarf/constants.js";
import type { Entry } from "../../binary/dwarf/entries.js";
import { sizeOf } from "../../binary/dwarf/locals.js";
import { memberPathIn, type MemberPath, type Selection } from "../../binary/dwarf/member-paths.js";
import { declarationOf, scopesOf, variablesAt } from "../../binary/dwarf/scopes.js";
import { isPointer, typeOf } from "../../binary/dwarf/type-entries.js";
import {
  frameLocalOf,
  frameOffsetOf,
  residencesOf,
  type Residence,
} from "../../binary/dwarf/variable-locations.js";
import {
  ON_ENTRY,
  originOf,
  type Expression,
  type Expressions,
  type LocalRead,
  type Store,
} from "../decode/expressions.js";
import type { Outline } from "../decode/outline.js";

/** Trees share their branches, so one question may visit only this many nodes. */
const MAX_VISITS = 1000;
const POINTER = { size: 4, isFloat: false };

type Shape = Pick<Selection, "size" | "isFloat">;

/** One way to read an address: a base, a constant, and indexes. */
interface Address extends Pick<Selection, "offset" | "strides"> {
  /** A pointer's type, the frame's base, or nothing known. */
  readonly base: Entry | "frame" | undefined;
}

export class ValueTypes {
  readonly #codeStart: number;
  readonly #routine: Entry | undefined;
  readonly #variables: readonly Entry[];
  readonly #frameLocal: number | undefined;
  /** The types of the variables that each value was stored in. */
  readonly #stored = new Map<Expression, Entry[]>();
  #visits = 0;

  /** @param at The instruction whose variables are in scope. */
  constructor(
    private readonly outline: Outline,
    private readonly expressions: Expressions,
    at: number,
  ) {
    this.#codeStart = outline.file.section("code")!.contentStart;
    const routine = (this.#routine = routineOf(this.outline, expressions.body.index));
    this.#variables = routine ? variablesAt(routine, this.#addressOf(at)) : [];
    const frameLocal = routine && frameLocalOf(routine);
    if (frameLocal !== undefined && expressions.isSetOnce(frameLocal))
      this.#frameLocal = frameLocal;
    for (const store of expressions.stores) if (store.at < at) this.#noteStore(store);
  }

  /** The pointer types that a value is declared with. Casts may give it several. */
  pointerTypesOf(value: Expression): Entry[] {
    this.#visits = 0;
    const types = this.#readings(value).flatMap(({ base, offset, strides }) =>
      typeof base === "object" && offset === 0 && strides.length === 0 ? base : [],
    );
    return this.#visits > MAX_VISITS ? [] : types;
  }

  /**
   * What each type of an address says is there. A fixed place in the frame or in static data is left
   * out, since the variable that it lies in need not be the one that was meant.
   */
  membersAt(address: Expression, shape: Shape): MemberPath[] {
    this.#visits = 0;
    const paths = this.#readings(address)
      .filter(({ base, strides }) => typeof base === "object" || strides.length > 0)
      .flatMap((each) => this.#membersOf(each, shape));
    return this.#visits > MAX_VISITS ? [] : paths;
  }

  #readings(value: Expression): Address[] {
    if (++this.#visits > MAX_VISITS) return [];
    if (value.kind === "local" && value.local === this.#frameLocal) return [startOf("frame")];
    const declared = [...this.#declarationsOf(value), ...(this.#stored.get(value) ?? [])];
    const typed = declared.flatMap((declaration) => {
      const type = typeOf(declaration);
      return type && isPointer(type) ? startOf(type) : [];
    });
    const computed = this.#computed(value);
    return typed.length > 0 ? [...typed, ...computed.filter(({ base }) => base)] : computed;
  }

  #computed(value: Expression): Address[] {
    switch (value.kind) {
      case "constant":
        return [{ base: undefined, offset: value.value, strides: [] }];
      case "local":
        return this.#readings(value.value);
      case "sum": {
        const [lefts, rights] = [this.#readings(value.left), this.#readings(value.right)];
        return lefts.flatMap((left) => rights.flatMap((right) => add(left, right) ?? []));
      }
      default:
        return [
          { base: undefined, offset: 0, strides: [value.kind === "scaled" ? value.factor : 1] },
        ];
    }
  }

  #declarationsOf(value: Expression): Entry[] {
    switch (value.kind) {
      case "load":
        return this.#readings(value.address)
          .flatMap((address) => this.#membersOf(address, POINTER))
          .map(({ declaration }) => declaration);
      case "local":
        return this.#variables
          .filter((variable) => residencesOf(variable).some((each) => this.#holds(value, each)))
          .map(declarationOf);
      case "call": {
        const callee = routineOf(this.outline, value.callee);
        return callee ? [declarationOf(callee)] : [];
      }
      default:
        return [];
    }
  }

  #membersOf({ base, offset, strides }: Address, shape: Shape): MemberPath[] {
    const within = (declaration: Entry, start: number, steps = strides): MemberPath[] => {
      const path = memberPathIn(declaration, { ...shape, offset: offset - start, strides: steps });
      return path ? [path] : [];
    };
    if (base === "frame") {
      return this.#variables.flatMap((variable) => {
        const start = frameOffsetOf(variable);
        return start === undefined ? [] : within(declarationOf(variable), start);
      });
    }
    if (base) {
      // A constant that leads out of the object is not taken for an index: it is as often a downcast.
      const size = sizeOf(typeOf(base)) ?? 0;
      const inner = strides.filter((stride) => stride % size !== 0);
      return within(base, 0, inner);
    }
    // A term that is not scaled may be the pointer itself, and the constant only a field's offset.
    if (!this.#routine || strides.includes(1)) return [];
    const found = scopesOf(this.outline.file).staticAt(offset >>> 0, this.#routine.unit);
    return found ? within(declarationOf(found.entry), found.start) : [];
  }

  /**
   * LLVM may give a dead variable's local to another value and leave its location as it was. So a
   * location counts only if the local has not been set again, or it begins where the local is set.
   */
  #holds(read: LocalRead, { local, range }: Residence): boolean {
    if (local !== read.local || read.setAt === undefined) return false;
    const address = this.#addressOf(read.at);
    if (range && (address < range.start || address >= range.end)) return false;
    if (this.expressions.isSetOnce(local)) return true;
    if (read.setAt !== ON_ENTRY) return range?.start === this.#addressOf(read.setAt + 1);
    return range !== undefined || this.#isOwnParameter(local);
  }

  /** Whether a parameter of the function itself is all that claims this local throughout. */
  #isOwnParameter(local: number): boolean {
    const claims = this.#variables.filter((variable) =>
      residencesOf(variable).some((each) => each.local === local && !each.range),
    );
    return (
      claims.length === 1 &&
      claims[0]!.tag === ParameterTag.formal &&
      claims[0]!.parent === this.#routine
    );
  }

  #noteStore({ address, value }: Store): void {
    const origin = originOf(value);
    if (origin.kind === "constant" || address.kind !== "sum") return;
    const { left, right } = address;
    if (left.kind !== "local" || left.local !== this.#frameLocal || right.kind !== "constant")
      return;
    const variables = this.#variables.filter((each) => frameOffsetOf(each) === right.value);
    this.#stored.set(origin, [
      ...(this.#stored.get(origin) ?? []),
      ...variables.map(declarationOf),
    ]);
  }

  /** DWARF counts from the contents of the code section. */
  #addressOf(at: number): number {
    return this.expressions.body.offsets[at]! - this.#codeStart;
  }
}

/** The entry that describes a function of the module. */
export function routineOf(outline: Outline, index: number): Entry | undefined {
  if (index < outline.importedFunctions.length) return undefined;
  const { start, end } = outline.codeOf(index);
  const { contentStart } = outline.file.section("code")!;
  return scopesOf(outline.file).functionWith({
    start: start - contentStart,
    end: end - contentStart,
  });
}

const startOf = (base: Address["base"]): Address => ({ base, offset: 0, strides: [] });

function add(left: Address, right: Address): Address | undefined {
  if (left.base && right.base) return undefined;
  return {
    base: left.base ?? right.base,
    offset: (left.offset + right.offset) | 0,
    strides: [...left.strides, ...right.strides],
  };
}
