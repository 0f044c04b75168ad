// Reads the engine's stack traces. A frame in a rewritten module becomes a place in the original.

import type { Symbols } from "../../binary/symbols.js";
import type { Frame } from "../../heap/block.js";
import { captureStack, markOwnChunks, parseStack, withoutOwnFrames } from "../../heap/frames.js";
import { printable } from "../../phrases.js";
import type { Plan } from "../analysis/plan.js";
import type { CodeFrame } from "../model.js";
import type { Indices } from "../rewrite/additions.js";
import type { Origins } from "../rewrite/origins.js";

/** A rewritten module. */
export interface Code {
  readonly name: string;
  /** Tells it from every other in this thread. */
  readonly id: number;
  readonly plan: Plan;
  readonly indices: Indices;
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
/** The capture, `add`, and the link that calls it. */
const OWN_DEPTH = 3;
const WASM_PLACE = /:wasm-function\[(\d+)\]:(0x[\da-f]+)$/;
/** A function's name may have brackets in it, and then a part of it comes before this. */
const V8_URL = "wasm:/";
/** Firefox names a module by the line that compiled it, which is the same for all of ours. */
const FIREFOX_URL = /^.* > WebAssembly\.\w+:?/s;

export const isPlace = (call: Call): call is Place => "code" in call;

export function placeAt(code: Code, offset: number): Place {
  return { code, offset, index: code.plan.outline.functionAt(offset) };
}

export class Tracer {
  /** Each module, with what the engine calls it in a trace. JavaScriptCore calls it nothing. */
  readonly #codes = new Map<Code, string | undefined>();

  /** @param identify A function of the module that traps. */
  add(code: Code, identify: () => void): void {
    if (this.#codes.has(code)) return;
    markOwnChunks(captureStack(OWN_DEPTH));
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 1;
    try {
      identify();
    } catch (error) {
      this.#codes.set(
        code,
        framesIn(error)
          .map(wasmPlaceOf)
          .find((place) => place)?.url,
      );
    } finally {
      Error.stackTraceLimit = stackTraceLimit;
    }
  }

  /**
   * The calls that are running, from the innermost one in a checked module. Empty if none is.
   * @param innermost Stands for them all in JavaScriptCore, whose traces have no offsets.
   */
  capture(innermost?: Place): Call[] {
    const calls = this.#toCalls(withoutOwnFrames(framesIn(captureStack(TRACE_DEPTH))));
    const first = calls.findIndex(isPlace);
    if (first >= 0) return calls.slice(first);
    return innermost ? [innermost] : [];
  }

  callsOf(error: unknown): Call[] {
    const [own] = framesIn(captureStack(1));
    return this.#toCalls(withoutOwnFrames([own ?? {}, ...framesIn(error)]));
  }

  #toCalls(frames: readonly Frame[]): Call[] {
    const calls = frames.map((frame) => this.#placeOf(frame) ?? foreign(frame));
    // A hooked function is called by the checker, for its wrapper. Bundled, those frames look foreign.
    for (let inner = 0; inner < calls.length; inner++) {
      const [place, next] = [calls[inner]!, calls[inner + 1]];
      if (!isPlace(place) || !next || isPlace(next)) continue;
      const outer = calls.findIndex((call, depth) => depth > inner && isPlace(call));
      const isHooked = place.code.plan.wrappers.some(({ index }) => index === place.index);
      if (isHooked && (calls[outer] as Place | undefined)?.index === place.index)
        calls.splice(inner + 1, outer - inner - 1);
    }
    return calls;
  }

  #placeOf(frame: Frame): Place | undefined {
    const { url, index, offset = 0 } = wasmPlaceOf(frame) ?? {};
    if (url === undefined) return undefined;
    const places = [...this.#codes]
      .filter(([, own]) => own === url)
      .map(([code]) => placeAt(code, code.origins.originalOffset(offset)));
    return FIREFOX_URL.test(url)
      ? places.find((place) => agrees(place, index, frame.function))
      : places[0];
  }
}

/** Whether the function at a place has the index and the name that a trace gives. */
function agrees({ code, index }: Place, traced: number | undefined, tracedName = ""): boolean {
  const { wrappers, outline } = code.plan;
  const wrapper = wrappers.findIndex((each) => each.index === index);
  if (wrapper >= 0 && code.indices.original(wrapper) === traced) return true;
  const name = printable(outline.names.functions.get(index) ?? "");
  return code.indices.function(index) === traced && tracedName.endsWith(name);
}

/** A call in some other module is not in the script that Firefox names it after. */
function foreign(frame: Frame): Frame {
  const { file = "" } = frame;
  return FIREFOX_URL.test(file) ? { ...frame, file: file.replace(FIREFOX_URL, "") } : frame;
}

function framesIn(error: unknown): Frame[] {
  return parseStack((error as { stack?: string } | undefined)?.stack);
}

interface WasmPlace {
  readonly url: string;
  readonly index?: number;
  readonly offset: number;
}

function wasmPlaceOf({ file = "", column }: Frame): WasmPlace | undefined {
  const start = file.lastIndexOf(V8_URL);
  const match = WASM_PLACE.exec(file);
  const url = file.slice(Math.max(start, 0), match?.index);
  if (match) return { url, index: Number(match[1]), offset: Number(match[2]) };
  // Tools that map stack traces to their sources give the offset as a column.
  return start < 0 ? undefined : { url, offset: (column ?? 1) - 1 };
}

/** Leaves out the allocator, and all but the innermost of a function's calls to itself. */
export function tidy(calls: readonly Call[]): Call[] {
  return calls.filter((call, depth) => {
    if (!isPlace(call)) return true;
    if (call.code.plan.hidden.has(call.index)) return false;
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
      isPlace(call) ? `${call.code.id}+${call.offset}` : `${call.file}:${call.line}:${call.column}`,
    )
    .join(" ");
}
