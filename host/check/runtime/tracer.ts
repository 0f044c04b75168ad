// Reads the engine's stack traces. A frame in a rewritten module becomes a place in the original.

import type { Symbols } from "../../binary/symbols.js";
import type { Frame } from "../../heap/block.js";
import { captureStack, parseStack, withoutOwnFrames } from "../../heap/frames.js";
import type { Plan } from "../analysis/plan.js";
import type { CodeFrame } from "../model.js";
import type { Origins } from "../rewrite/origins.js";

/** A rewritten module. */
export interface Code {
  readonly name: string;
  /** Its name in the engine's traces. */
  readonly tag: string;
  readonly plan: Plan;
  readonly origins: Origins;
  readonly symbols: Symbols;
}

export interface Place {
  readonly code: Code;
  readonly index: number;
  readonly offset: number;
}

/** Turning a place into names and lines is slow, and waits until it is reported. */
export type Call = Place | Frame;

const TRACE_DEPTH = 100;
const WASM_OFFSET = /wasm-function\[\d+\]:0x([\da-f]+)/;

export const isPlace = (call: Call): call is Place => "code" in call;

export function placeAt(code: Code, offset: number): Place {
  return { code, offset, index: code.origins.functionAt(offset) };
}

export class Tracer {
  readonly #codes: Code[] = [];

  add(code: Code): void {
    if (!this.#codes.includes(code)) this.#codes.push(code);
  }

  /**
   * The calls that are running, from the innermost one in a checked module. Empty if none is.
   * @param innermost Stands for them all in JavaScriptCore, whose traces have no offsets.
   */
  capture(innermost?: Place): Call[] {
    const calls = this.#toCalls(withoutOwnFrames(parseStack(captureStack(TRACE_DEPTH).stack)));
    const first = calls.findIndex(isPlace);
    if (first >= 0) return calls.slice(first);
    return innermost ? [innermost] : [];
  }

  callsOf(error: unknown): Call[] {
    const [own] = parseStack(captureStack(1).stack);
    const frames = parseStack(error instanceof Error ? error.stack : undefined);
    return this.#toCalls(withoutOwnFrames([own ?? {}, ...frames]));
  }

  #toCalls(frames: readonly Frame[]): Call[] {
    return frames.map((frame) => {
      const text = `${frame.function} ${frame.file}`;
      const code = this.#codes.find(({ tag }) => text.includes(tag));
      if (!code) return frame;
      // Tools that map stack traces to their sources give the offset as a column.
      const hex = WASM_OFFSET.exec(text)?.[1];
      const offset = hex ? parseInt(hex, 16) : (frame.column ?? 1) - 1;
      return placeAt(code, code.origins.originalOffset(offset));
    });
  }
}

/** Leaves out the allocator, and all but the innermost of a function's calls to itself. */
export function tidy(calls: readonly Call[]): Call[] {
  return calls.filter((call, depth) => {
    if (!isPlace(call)) return true;
    if (call.code.plan.members.some(({ index }) => index === call.index)) return false;
    const inner = calls[depth - 1];
    return !(inner && isPlace(inner) && inner.code === call.code && inner.index === call.index);
  });
}

export function framesOf(calls: readonly Call[]): CodeFrame[] {
  return calls.flatMap((call): CodeFrame[] => {
    if (!isPlace(call)) return [call];
    const { code, index, offset } = call;
    return code.symbols.framesAt(index, offset).map((frame) => ({
      ...frame,
      function: frame.function ?? `function ${index}`,
      module: code.name,
      offset,
    }));
  });
}

/** Equal for equal stacks. */
export function keyOf(calls: readonly Call[]): string {
  return calls
    .map((call) =>
      isPlace(call) ? `${call.code.tag}${call.offset}` : `${call.file}:${call.line}:${call.column}`,
    )
    .join(" ");
}
