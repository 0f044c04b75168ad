// Judges the accesses that leave a variable or a frame. One fault may be seen twice, by the bounds
// of its pointer and by a red zone, and may then run on into the heap. It is reported once.

import { count, hex } from "../../../phrases.js";
import { accessOf } from "../../decode/accesses.js";
import { libraryCallAt, type LibraryCall } from "../../frames/library.js";
import { mayBePutOff } from "../../frames/sites.js";
import type { Variable } from "../../model.js";
import type { Tally } from "../findings.js";
import { excuse } from "../host/excuse.js";
import { isPlace, keyOf, placeAt, tidy, type Call, type Code } from "../tracer.js";
import type { Watched } from "../watched.js";
import { variablesIn, type LiveFrame } from "./live-frames.js";
import { sizeOfSpan } from "./spans.js";
import { describeOverrun } from "./wording.js";

/** After this many faults in a row of one instruction, it is a loop, and only counted. */
const TRACED_REPEATS = 64;
/** A pointer that is further than this from its variable was more likely moved to another. */
const FURTHEST = 0x1_0000;
/** Between the accesses of one loop. */
const LONGEST_STEP = 64;
/** How far around a stale bit of the copy the others are cleared. */
const STALE_REACH = 1024;
const NO_ATTEMPT = { size: 0, writes: false, text: "" };

export interface Attempt {
  readonly address: number;
  readonly size: number;
  readonly writes: boolean;
  /** Where the instruction is in the file, and what it is. */
  readonly offset: number;
  readonly text: string;
}

interface Latest {
  /** The instruction that was reported, and the furthest access that followed from it. */
  readonly offset: number;
  readonly attempt: Attempt;
  readonly tally: Tally;
  /** The call in the program's own code that it came from. */
  readonly culprit: string;
  readonly streak: number;
}

export class Overruns {
  readonly #calls = new Map<number, LibraryCall>();
  readonly #putOff = new Map<number, boolean>();
  #latest: Latest | undefined;
  /** What its bounds refused, and a probe is about to. */
  #refused: Attempt | undefined;

  constructor(
    private readonly watched: Watched,
    private readonly code: Code,
    private readonly stackPointer: () => number,
  ) {}

  outOfBounds(address: number, start: number, last: number, offset: number): void {
    const { program, outline } = this.code.plan;
    let { size, writes, text } = this.#refused?.offset === offset ? this.#refused : NO_ATTEMPT;
    if (size === 0) {
      const body = program.body(outline.functionAt(offset));
      ({ size, writes, name: text } = accessOf(body.codes[body.at(offset)]!)!);
    }
    const attempt = { address, size, writes, offset, text };
    if (this.#leaves(attempt, start, start + last + 1)) this.#refused = attempt;
  }

  librarySpan(
    pointer: number,
    start: number,
    last: number,
    offset: number,
    nth: number,
    limit: number,
    source: number,
  ): void {
    const call = this.#callAt(offset);
    const span = call.spans[nth]!;
    const size = sizeOfSpan(this.watched.bytes, call, span, pointer, limit >>> 0, source >>> 0);
    const end = start + last + 1;
    if (size === 0 || (pointer >= start && pointer + size <= end)) return;
    const attempt = { address: pointer, size, writes: span.writes, offset, text: call.name };
    if (this.#leaves(attempt, start, end, call.name)) this.#refused = attempt;
  }

  /** For an access that a probe refused. Returns false if it is no matter of the stack's. */
  judge(attempt: Attempt, isSearch: boolean): boolean {
    const { shadow, frames, copy } = this.watched;
    const { address, size, offset } = attempt;
    const first = address + Math.max(0, shadow.firstPoisoned(address, size));
    if (!frames.covers(first) || this.watched.ledger.around(first)) return false;
    if (isSearch || this.#wasRefused(attempt)) return true;
    const pointer = this.stackPointer();
    const frame = frames.list().find(({ low, outer }) => low <= first && first < outer);
    const isLeaf =
      frame?.outer === pointer && frame.layout.index === placeAt(this.code, offset).index;
    if (frame && (frame.low >= pointer || isLeaf) && shadow.probeRange(address, size)) {
      if (!this.#mayBePutOff(attempt)) this.#report(attempt, nearest(frame, address, first));
      return true;
    }
    // What a trap or an exception left behind.
    if (frame && frame.low < pointer && !isLeaf) shadow.sync(pointer);
    copy?.update(Math.max(0, address - STALE_REACH), size + 2 * STALE_REACH);
    return true;
  }

  /** Whether a fault on the heap is only the latest overrun going further. */
  continues(attempt: Attempt, calls: () => readonly Call[]): boolean {
    if (this.#wasRefused(attempt)) return true;
    const latest = this.#latest;
    if (!latest) return false;
    const step = Math.abs(attempt.address - latest.attempt.address);
    const isNext = latest.attempt.offset === attempt.offset && step <= LONGEST_STEP;
    if (!isNext && latest.culprit !== culpritOf(calls())) return false;
    this.#latest = { ...latest, attempt };
    return true;
  }

  #mayBePutOff({ offset, writes }: Attempt): boolean {
    let known = this.#putOff.get(offset);
    if (known !== undefined) return known;
    const { program, outline, stack } = this.code.plan;
    const body = program.body(outline.functionAt(offset));
    known = !writes && !!stack && mayBePutOff(body, body.at(offset), stack.pointer);
    this.#putOff.set(offset, known);
    return known;
  }

  #wasRefused({ offset, address }: Attempt): boolean {
    return this.#refused?.offset === offset && this.#refused.address === address;
  }

  /** Reports an access that is out of these bounds, unless it seems to be meant for another object. */
  #leaves(attempt: Attempt, start: number, end: number, through?: string): boolean {
    const { address } = attempt;
    const block = this.watched.ledger.around(address);
    if (block && !block.freedAt && block.distanceTo(address) === 0) return false;
    if (address < start - FURTHEST || address > end + FURTHEST) return false;
    const variable = this.#variableAt(address < start ? start : end - 1);
    if (variable) this.#report(attempt, variable, through);
    return variable !== undefined;
  }

  #variableAt(address: number): Variable | undefined {
    const holds = (each: { address: number; size: number }): boolean =>
      each.address <= address && address < each.address + each.size;
    const frame = this.watched.frames
      .list()
      .find(({ base, top }) => base <= address && address < top);
    if (frame) return variablesIn(frame).find(holds);
    const array = this.code.plan.frames!.statics.find(holds);
    return array && { kind: "static", ...array };
  }

  #report(attempt: Attempt, variable: Variable, through?: string): void {
    const { findings, tracer, copy } = this.watched;
    const { address, size, writes, offset, text } = attempt;
    const latest = this.#latest;
    const isRepeat = latest?.offset === offset;
    if (writes) copy?.distrust();
    excuse(this.watched, address, size);
    const step = Math.abs(address - (latest?.attempt.address ?? NaN));
    if (isRepeat && latest.streak >= TRACED_REPEATS && step <= LONGEST_STEP) {
      this.#latest = { ...latest, attempt };
      return findings.repeat(latest.tally);
    }
    const calls = tidy(tracer.capture(placeAt(this.code, offset)));
    const culprit = culpritOf(calls);
    if (!isRepeat && latest?.culprit === culprit && latest.attempt.writes === writes) return;

    const verb = writes ? "write" : "read";
    const what = `${verb} of ${count(size, "byte")} at ${hex(address)}${through ? ` by ${through}` : ""}`;
    const tally = findings.add({
      kind: "stack-buffer-overflow",
      message: `${what}, ${describeOverrun(address, size, variable)}`,
      address,
      size,
      access: verb,
      ...(!through && { instruction: text }),
      calls,
      variable,
    });
    this.#latest = { attempt, offset, tally, culprit, streak: isRepeat ? latest.streak + 1 : 1 };
  }

  #callAt(offset: number): LibraryCall {
    let call = this.#calls.get(offset);
    if (call) return call;
    const { program, outline } = this.code.plan;
    const body = program.body(outline.functionAt(offset));
    this.#calls.set(offset, (call = libraryCallAt(program, body, body.at(offset))!));
    return call;
  }
}

/** The object that an access starts in, or else the nearest to its first poisoned byte. */
function nearest(frame: LiveFrame, address: number, poisoned: number): Variable {
  const distance = ({ address: start, size }: Variable): number => {
    if (start <= address && address < start + size) return -1;
    return poisoned < start ? start - poisoned : poisoned - start - size;
  };
  return variablesIn(frame).sort((a, b) => distance(a) - distance(b))[0]!;
}

/** The calls from the innermost that is not in the C library, as far as that can be told. */
function culpritOf(calls: readonly Call[]): string {
  const places = calls.filter(isPlace);
  const own = [
    places.findIndex(({ code, index }) => code.plan.frames?.functions.get(index)?.variables),
    places.findIndex(({ code, index }) => !code.plan.quirks.byteLoops.includes(index)),
  ];
  return keyOf(places.slice(own.find((depth) => depth >= 0)));
}
