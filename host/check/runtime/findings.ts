// Collects findings: folds the repeats, applies the suppressions, and halts if it was told to.

import { CheckError } from "../../errors.js";
import { count } from "../../phrases.js";
import { fieldNameAt } from "../fields/field-names.js";
import type { CheckOptions, Finding } from "../model.js";
import type { HeapBlock } from "./heap/block.js";
import { parseSuppressions, type Suppression } from "./suppressions.js";
import { framesOf, isPlace, keyOf, type Call } from "./tracer.js";

/** Faults that agree in this many calls are one finding. */
const FOLDING_DEPTH = 4;

export interface Fault extends Omit<Finding, "stack" | "block" | "count"> {
  readonly calls: readonly Call[];
  readonly block?: HeapBlock | undefined;
  readonly count?: number;
}

export interface Tally {
  readonly finding: Finding;
  readonly isSuppressed: boolean;
  count: number;
}

export class Findings {
  readonly #options: CheckOptions;
  readonly #suppressions: readonly Suppression[];
  readonly #tallies = new Map<string, Tally>();

  constructor(options: CheckOptions) {
    this.#options = options;
    this.#suppressions = parseSuppressions(options.suppressions ?? []);
  }

  add(fault: Fault): Tally {
    const key = foldingKey(fault);
    const known = this.#tallies.get(key);
    const tally = known ?? { ...this.#tally(withField(fault, this.#options)), count: 0 };
    this.#tallies.set(key, tally);
    try {
      if (!known && !tally.isSuppressed) this.#options.onFinding?.(tally.finding);
    } finally {
      this.repeat(tally);
    }
    return tally;
  }

  repeat(tally: Tally): void {
    tally.count++;
    if (!this.#options.halt || tally.isSuppressed) return;
    const { kind, message, address, size } = tally.finding;
    throw new CheckError("HALTED", `${kind}: ${message}`, { kind, address, size });
  }

  /** Those so far, and then `leaks`, which are true only of this moment and so are not kept. */
  list(leaks: readonly Fault[]): { findings: Finding[]; suppressed: number } {
    const all = [...this.#tallies.values(), ...leaks.map((leak) => this.#tally(leak))];
    const shown = all.filter(({ isSuppressed }) => !isSuppressed);
    return {
      findings: shown.map(({ finding, count }) => ({ ...finding, count })),
      suppressed: all.length - shown.length,
    };
  }

  /** Faults that are only shown. Those that are suppressed are left out, and not counted. */
  describe(faults: readonly Fault[]): Finding[] {
    const tallies = faults.map((fault) => this.#tally(fault));
    return tallies.flatMap(({ finding, isSuppressed }) => (isSuppressed ? [] : finding));
  }

  #tally({ calls, block, count = 1, ...rest }: Fault): Tally {
    const finding = {
      ...rest,
      stack: framesOf(calls),
      ...(block && { block: block.describe() }),
      count,
    };
    return { finding, count, isSuppressed: this.#suppressions.some((matches) => matches(finding)) };
  }
}

/** Names the field that was accessed, where that is known, and puts it in the message. */
function withField(fault: Fault, options: CheckOptions): Fault {
  const { access, size, message, calls } = fault;
  const [place] = calls;
  if (!access || !place || !isPlace(place)) return fault;
  const field = fieldNameAt(place.code.plan.program, place.offset, size, options.sourceMap);
  if (field === undefined) return fault;
  const bytes = count(size, "byte");
  const named = `${access} of \`${field}\` (${bytes})`;
  return { ...fault, field, message: message.replace(`${access} of ${bytes}`, () => named) };
}

function foldingKey({ kind, calls, block }: Fault): string {
  const isInLibc = (call: Call): boolean =>
    isPlace(call) && call.code.plan.quirks.byteLoops.includes(call.index);
  const caller = calls.findIndex((call) => !isInLibc(call));
  const own = calls.slice(Math.max(caller, 0)).slice(0, FOLDING_DEPTH);
  // An unrolled loop has many instructions for one line.
  const lines = framesOf(own).map(({ file, line, offset }) => (line ? `${file}:${line}` : offset));
  // A write by the host that is noticed late has no calls, and only its block tells it from another.
  const site = block?.site.calls.filter((call) => calls.length === 0 || isPlace(call));
  return [kind, ...lines, keyOf(site ?? [])].join(" ");
}
