// What one function does with the result of one of its calls: the pointer types that it gives it, and
// whether it hands it on to its own caller.

import type { Entry } from "../../binary/dwarf/entries.js";
import { rangesOf } from "../../binary/dwarf/ranges.js";
import { callsAt, declarationOf, variablesIn } from "../../binary/dwarf/scopes.js";
import { isPointer, typeOf } from "../../binary/dwarf/type-entries.js";
import { residencesOf } from "../../binary/dwarf/variable-locations.js";
import type { Body } from "../decode/body.js";
import { Expressions, termsOf, type Expression } from "../decode/expressions.js";
import { Op } from "../decode/opcodes.js";
import { Mark, PointerTrace } from "../decode/pointer-trace.js";
import type { Program } from "../decode/program.js";
import type { Accessors } from "../decode/targets.js";
import { ValueTypes, routineOf } from "../fields/value-types.js";
import { callsAround, classesConstructedBy, isThis } from "./constructors.js";

/** How far a pointer is followed into the functions that it is passed to, which may return it. */
const MAX_DEPTH = 3;
const LONGEST_FOLLOWED = 2000;
/** The compiler knows that these return their first argument, even where they are imported. */
const RETURNS_FIRST = /^_*(?:mem(?:cpy|move|set)|strn?cpy)$/;

export interface ResultUses {
  /** The types of the variables, members and results that hold it. */
  readonly pointers: readonly Entry[];
  /** The classes whose constructors run on it. */
  readonly constructed: readonly Entry[];
  /** The types of the members that are given an address further into the block. */
  readonly inner: readonly Entry[];
  /** The marks of the function's own result. */
  readonly returned: number;
  /** The call's last argument, which is usually the size, as a constant and the steps of its terms. */
  readonly request: { readonly constant: number; readonly steps: readonly number[] };
}

/** A variable of an optimised function, from where it is said to be in a local. */
interface Arrival {
  readonly variable: Entry;
  readonly local: number;
}

interface Reading {
  readonly expressions: Expressions;
  readonly routine: Entry | undefined;
  /** By instruction. */
  readonly arrivals: ReadonlyMap<number, Arrival[]>;
}

export class ResultReader {
  readonly #codeStart: number;
  readonly #passed = new Map<string, number>();
  /** A function's trees are large, and are kept only until the collector wants their room. */
  readonly #readings = new Map<number, WeakRef<Reading>>();

  constructor(
    private readonly program: Program,
    private readonly accessors: Accessors,
  ) {
    this.#codeStart = program.outline.file.section("code")?.contentStart ?? 0;
  }

  bodyOf(index: number): Body {
    return this.#read(index).expressions.body;
  }

  /** @param offset Where a call that returns one `i32` is in the file. */
  usesAt(index: number, offset: number): ResultUses {
    const { outline } = this.program;
    const { expressions, routine, arrivals } = this.#read(index);
    const { body } = expressions;
    const call = body.at(offset);
    const arrived: (Arrival & { at: number })[] = [];
    const trace = new PointerTrace(
      outline,
      expressions,
      { call },
      {
        passes: (callee, argument) => this.#passes(callee, argument, 1),
        visit(at, holds) {
          for (const each of arrivals.get(at) ?? [])
            if (holds(each.local)) arrived.push({ ...each, at });
        },
      },
    );
    const { returned } = trace;
    const variables = arrived
      .filter((each) => !this.#isStale(each, expressions, trace))
      .map(({ variable }) => variable);

    const typesOf = (value: Expression | undefined, at: number): Entry[] =>
      routine && value ? new ValueTypes(outline, expressions, at).pointerTypesOf(value) : [];
    const storedAs = (stores: PointerTrace["stores"]): Entry[] =>
      stores.flatMap(({ at }) => {
        const address = expressions.addresses.get(at);
        return typesOf(address && { kind: "load", address }, at);
      });
    const given = expressions.arguments.get(call) ?? [];
    const resizes = body.is(call, Op.call) && this.program.nameOf(body.values[call]!) === "realloc";
    const holders = [...variables, ...(routine && returned & Mark.same ? [routine] : [])];
    const scopesAt = (at: number): Entry[] =>
      routine ? callsAt(routine, body.offsets[at]! - this.#codeStart) : [];
    const methods = [
      ...trace.calls.map((at) => [routineOf(outline, body.values[at]!), ...scopesAt(at)]),
      ...variables.filter(isThis).map(callsAround),
    ];
    const running = scopesAt(call);
    return {
      pointers: [
        ...holders.flatMap((each) => typeOf(declarationOf(each)) ?? []).filter(isPointer),
        ...storedAs(trace.stores.filter(({ mark }) => mark & Mark.same)),
        ...typesOf(resizes ? given[0] : undefined, call),
      ],
      constructed: methods.flatMap((calls) => classesConstructedBy(calls, running)),
      inner: storedAs(trace.stores.filter(({ mark, isSlot }) => mark === Mark.moved && !isSlot)),
      returned,
      request: requestOf(given.at(-1)),
    };
  }

  #read(index: number): Reading {
    let reading = this.#readings.get(index)?.deref();
    if (reading) return reading;
    const { outline } = this.program;
    const expressions = new Expressions(outline, this.program.body(index), this.accessors);
    const routine = routineOf(outline, index);
    const arrivals = new Map<number, Arrival[]>();
    for (const variable of routine ? variablesIn(routine) : []) {
      for (const { local, range } of residencesOf(variable)) {
        for (const at of this.#startsOf(variable, local, range?.start, expressions))
          arrivals.set(at, [...(arrivals.get(at) ?? []), { variable, local }]);
      }
    }
    this.#readings.set(index, new WeakRef((reading = { expressions, routine, arrivals })));
    return reading;
  }

  /** A location without a range holds from the start of its scope, or from its local's only value. */
  #startsOf(
    variable: Entry,
    local: number,
    start: number | undefined,
    code: Expressions,
  ): number[] {
    const { body } = code;
    if (start === undefined && code.isSetOnce(local))
      return [...body.find(Op.localSet, local), ...body.find(Op.localTee, local)].map(
        (at) => at + 1,
      );
    const offset = (start ?? rangesOf(variable.parent!)[0]?.start ?? NaN) + this.#codeStart;
    const at = body.at(offset);
    return body.offsets[at] === offset ? [at] : [];
  }

  /**
   * LLVM may give a dead variable's local to another value and leave its location as it was. So a
   * variable that claimed the local before the pointer came there counts only from that very moment.
   */
  #isStale(arrival: Arrival & { at: number }, { body }: Expressions, trace: PointerTrace): boolean {
    const { variable, local } = arrival;
    const sets = trace.sets.filter((at) => at < arrival.at && body.values[at] === local);
    if (sets.includes(arrival.at - 1)) return false;
    const addresses = sets.map((at) => body.offsets[at]! - this.#codeStart);
    return residencesOf(variable).some(
      ({ local: claimed, range }) =>
        claimed === local &&
        !!range &&
        addresses.some((address) => range.start <= address && address < range.end),
    );
  }

  /** The marks of a function's result, if a parameter is the pointer. */
  #passes(callee: number, parameter: number, depth: number): number {
    const { program } = this;
    if (RETURNS_FIRST.test(program.nameOf(callee) ?? "")) return parameter ? Mark.none : Mark.same;
    const isFollowed =
      depth <= MAX_DEPTH &&
      program.isDefined(callee) &&
      program.survey[callee]!.length <= LONGEST_FOLLOWED;
    if (!isFollowed) return Mark.none;
    const key = `${callee} ${parameter} ${depth}`;
    if (!this.#passed.has(key)) {
      const expressions = new Expressions(program.outline, program.body(callee), this.accessors);
      const passes = (inner: number, argument: number): number =>
        this.#passes(inner, argument, depth + 1);
      const trace = new PointerTrace(program.outline, expressions, { parameter }, { passes });
      this.#passed.set(key, trace.returned);
    }
    return this.#passed.get(key)!;
  }
}

function requestOf(size: Expression | undefined): ResultUses["request"] {
  const { constant = 0, terms = [] } = (size && termsOf(size)) ?? {};
  return { constant, steps: terms.map((term) => (term.kind === "scaled" ? term.factor : 1)) };
}
