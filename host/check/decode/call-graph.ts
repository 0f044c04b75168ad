import { ExportKind, type Outline } from "./outline.js";
import type { FunctionFacts } from "./survey.js";

type Predicate = (index: number) => boolean;
const never: Predicate = () => false;

export class CallGraph {
  /** The functions that the host or a table can call. */
  readonly entries: ReadonlySet<number>;
  readonly #outline: Outline;
  readonly #survey: readonly FunctionFacts[];
  readonly #callers: number[][];

  constructor(outline: Outline, survey: readonly FunctionFacts[]) {
    this.#outline = outline;
    this.#survey = survey;
    this.#callers = survey.map(() => []);
    for (const [index, { calls }] of survey.entries())
      for (const callee of calls) this.#callers[callee]!.push(index);
    this.entries = new Set([
      ...outline.exports.flatMap(({ kind, index }) => (kind === ExportKind.function ? index : [])),
      ...outline.references.map(({ index }) => index),
      ...(outline.start === undefined ? [] : [outline.start]),
    ]);
  }

  where(predicate: Predicate): number[] {
    return [...this.#survey.keys()].filter(predicate);
  }

  callersOf(index: number): readonly number[] {
    return this.#callers[index]!;
  }

  /** These functions and all that they call by name, without entering one that is `excluded`. */
  below(roots: Iterable<number>, excluded = never): Set<number> {
    return spread(roots, (index) => this.#survey[index]!.calls, excluded);
  }

  /** These functions and all that call them by name, nearest first. */
  above(roots: Iterable<number>, excluded = never): Set<number> {
    return spread(roots, (index) => this.#callers[index]!, excluded);
  }

  /** As `above`, through tables too. `types` are those of the indirect calls that may lead there. */
  leadingTo(roots: Iterable<number>): { functions: Set<number>; types: Set<number> } {
    const { references, types: signatures } = this.#outline;
    const inTable = new Set(references.map(({ index }) => index));
    const keys = signatures.map((signature) => JSON.stringify(signature));
    const types = new Set<number>();
    const functions = spread(roots, (index) => {
      const type = this.#outline.typeIndices[index]!;
      if (!inTable.has(index) || types.has(type)) return this.#callers[index]!;
      // Types are equal by their shape, not their index.
      const equal = [...keys.keys()].filter((other) => keys[other] === keys[type]);
      for (const other of equal) types.add(other);
      const callsType: Predicate = (caller) =>
        equal.some((other) => this.#survey[caller]!.indirectTypes.has(other));
      return [...this.#callers[index]!, ...this.where(callsType)];
    });
    return { functions, types };
  }
}

function spread(
  roots: Iterable<number>,
  next: (index: number) => Iterable<number>,
  excluded = never,
): Set<number> {
  const reached = new Set(roots);
  for (const index of reached)
    for (const other of next(index)) if (!excluded(other)) reached.add(other);
  return reached;
}
