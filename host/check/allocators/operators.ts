// C++'s `new` and `delete`. They need no hooks, since they show in the stacks of malloc and free. But
// an operator that was inlined or merged looks like the function that it calls, so a call counts
// only where that cannot have happened:
//
//   - the operators are the standard library's, which a compiler sees only in link-time optimisation;
//   - the caller is not optimised, or has DWARF, which shows what was inlined into it. wasm-opt
//     inlines and merges nothing while it keeps DWARF.

import type { Symbols } from "../../binary/symbols.js";
import { Op, isDirectCall, isTailCall } from "../decode/opcodes.js";
import type { Program } from "../decode/program.js";

/** Each one's operators call those of the one before. */
export const FORMS = ["plain", "single", "array"] as const;
export type Form = (typeof FORMS)[number];
export type Side = "new" | "delete";

/** Placement forms allocate nothing, and are not among these. */
const DEMANGLED =
  /^operator (new|delete)(\[\])?\((?:unsigned (?:long|int)|void\*)(?:, (?:unsigned (?:long|int)|std::align_val_t|std::nothrow_t const&))*\)$/;
const MANGLED = /^_Z(?:(n)([wa])[mj]|d([la])Pv[mj]?)(?:St11align_val_t)?(?:RKSt9nothrow_t)?$/;
const INLINED = /^operator (?:new|delete)|^_Z(?:n[wa]|d[la])/;
/** Between an operator and the allocator. */
const HELPERS = /__libcpp_aligned_(?:alloc|free)|operator_new_(?:aligned_)?impl|aligned_alloc_with/;
const NEW_HANDLER = /get_new_handler/;
const LIBRARY_FILE = /(?:^|[\\/])libcxx(?:abi)?[\\/]src[\\/]/;
/** The linker leaves five bytes for each function's index, and wasm-opt writes as few as it can. */
const LINKED_CALL_SIZE = 6;

const REPLACED = "the program has its own operator new or delete";
const OPTIMISED = "new and delete may have been inlined; build with -g, and keep it when linking";

interface Operator {
  readonly side: Side;
  readonly form: Form;
}

/** An instruction of the module. */
interface Spot {
  readonly index: number;
  readonly offset: number;
}

/** A call of the allocator, as the program made it. */
export interface Use {
  readonly form: Form;
  /** No operator can have been inlined at it unseen, not even one that has left no function. */
  readonly isCertain: boolean;
}

export function findOperators(program: Program, symbols: Symbols): Operators | undefined {
  const operators = new Map<number, Operator>();
  // Names that come from DWARF alone have outlived an optimiser.
  for (const [index, name] of program.outline.names.functions) {
    const operator = program.isDefined(index) ? operatorNamed(name) : undefined;
    if (operator) operators.set(index, operator);
  }
  return operators.size > 0 ? new Operators(program, symbols, operators) : undefined;
}

export class Operators {
  readonly #hasDwarf: boolean;
  /** Why the forms cannot be told apart, if they cannot. */
  readonly blurred: string | undefined;

  constructor(
    private readonly program: Program,
    private readonly symbols: Symbols,
    private readonly operators: ReadonlyMap<number, Operator>,
  ) {
    this.#hasDwarf = program.outline.file.custom(".debug_info") !== undefined;
    if (![...operators].every(([index, each]) => this.#isLibrarys(index, each)))
      this.blurred = REPLACED;
    else if (!this.#hasLegibleCaller()) this.blurred = OPTIMISED;
  }

  /** Whether that operator is still a function. Had it been inlined, it would be gone. */
  has(side: Side, form: Form): boolean {
    return [...this.operators.values()].some((each) => each.side === side && each.form === form);
  }

  /**
   * Undefined if it cannot be told.
   * @param calls Those that led to the allocator, innermost first.
   */
  useOf(side: Side, calls: readonly Spot[]): Use | undefined {
    let form: Form = "plain";
    for (const call of calls) {
      const operator = this.operators.get(call.index);
      if (operator && operator.side !== side) return undefined;
      if (operator) form = operator.form;
      else if (!HELPERS.test(this.program.label(call.index)))
        return this.#isLegible(call) ? { form, isCertain: this.#isCertain(call) } : undefined;
    }
    return undefined;
  }

  #isLegible({ index, offset }: Spot): boolean {
    const frames = this.symbols.framesAt(index, offset);
    if (frames.some((frame) => INLINED.test(frame.function ?? ""))) return false;
    return this.#isUnoptimised(index) || (this.#hasDwarf && !!frames[0]?.line);
  }

  #isCertain({ index, offset }: Spot): boolean {
    if (this.#isUnoptimised(index)) return true;
    const body = this.program.body(index);
    const at = body.at(offset);
    const isAsLinked = body.is(at, Op.call) && body.offsets[at + 1]! - offset === LINKED_CALL_SIZE;
    return isAsLinked && [...this.operators.keys()].every((each) => this.#fileOf(each));
  }

  /** Optimised code cannot make a frame without a `local.tee`. */
  #isUnoptimised(index: number): boolean {
    const { isOptimised, frameGlobals } = this.program.survey[index]!;
    return !isOptimised && frameGlobals.size > 0;
  }

  #isLibrarys(index: number, { side }: Operator): boolean {
    const { program } = this;
    const file = this.#fileOf(index);
    if (file !== undefined) return LIBRARY_FILE.test(file);
    if (this.#isUnoptimised(index)) return false;
    const below = [...program.graph.below([index])];
    if (side === "new") return below.some((each) => NEW_HANDLER.test(program.label(each)));
    const { stores, loops } = program.survey[index]!;
    return !stores && !loops;
  }

  /** Of the program's own, if it has any. A tail call would leave an operator out of the stack. */
  #hasLegibleCaller(): boolean {
    const { program, operators } = this;
    const indices = [...operators.keys()];
    if (indices.some((index) => program.body(index).codes.some(isTailCall))) return false;
    const callers = new Set(indices.flatMap((index) => program.graph.callersOf(index)));
    let hasOwn = false;
    for (const index of callers) {
      if (operators.has(index) || LIBRARY_FILE.test(this.#fileOf(index) ?? "")) continue;
      if (this.#isUnoptimised(index) || (this.#hasDwarf && this.#fileOf(index))) return true;
      hasOwn = true;
    }
    return !hasOwn && this.#hasDwarf;
  }

  /** By its first call. */
  #fileOf(index: number): string | undefined {
    const body = this.program.body(index);
    const at = Math.max(body.codes.findIndex(isDirectCall), 0);
    return this.symbols.framesAt(index, body.offsets[at]!).at(-1)?.file;
  }
}

function operatorNamed(name: string): Operator | undefined {
  const [, side, brackets] = DEMANGLED.exec(name) ?? [];
  if (side) return { side: side as Side, form: brackets ? "array" : "single" };
  const [whole, isNew, ofNew, ofDelete] = MANGLED.exec(name) ?? [];
  if (!whole) return undefined;
  return { side: isNew ? "new" : "delete", form: (ofNew ?? ofDelete) === "a" ? "array" : "single" };
}
