// The errors of a value that does not fit. A codec knows only its own type, so the path to the bad
// part is put together as the error passes up through the codecs around it.

import { ValueError, type LinmemError } from "../../errors.js";
import { show } from "../../phrases.js";

/** Makes the error, given what was written to, such as `Scene.rects[2].origin`. */
type Wording = (target: string) => LinmemError;

const refusals = /* @__PURE__ */ new WeakMap<object, { word: Wording; path: string }>();

/** An error about `path` in what is called `label`. */
export function refusal(label: string, word: Wording, path = ""): LinmemError {
  const error = word(label + path);
  refusals.set(error, { word, path });
  return error;
}

/** The same refusal, as `label` sees it: `step`, such as `.x` or `[2]`, leads to the part. */
export function within(error: unknown, label: string, step: string): unknown {
  const inner = refusals.get(error as object);
  return inner ? refusal(label, inner.word, step + inner.path) : error;
}

/** `label` names what is written to, such as `Color.r`. */
export function refuseValue(value: unknown, label: string, expected: string): LinmemError {
  return refusal(label, (target) => {
    const message = `cannot write ${show(value)} to ${target}: expected ${expected}`;
    return new ValueError("INVALID_VALUE", message, { target, value: show(value) });
  });
}

export function unknownField(type: string, field: string, known: readonly string[]): LinmemError {
  const problem = `${type} has no field ${show(field)}: it has ${known.join(", ") || "none"}`;
  return refusal(type, (target) => {
    const message = target === type ? problem : `cannot write to ${target}: ${problem}`;
    return new ValueError("UNKNOWN_FIELD", message, { type, field, target });
  });
}

export function checkIsOptions(options: unknown, taker: string): void {
  if (typeof options === "object" && options !== null) return;
  throw new ValueError(
    "INVALID_VALUE",
    `${taker} takes an object of options, not ${show(options)}`,
  );
}

/** `role` names it, as in "a callback". */
export function checkIsFunction(action: unknown, role: string): void {
  if (typeof action === "function") return;
  throw new ValueError("INVALID_VALUE", `${role} must be a function, not ${show(action)}`);
}

/** For a setter. Without one, an assignment outside strict mode would be dropped in silence. */
export function refuseAssignment(property: string, remedy: string): ValueError {
  return new ValueError("INVALID_VALUE", `cannot assign to ${property}: ${remedy}`);
}
