import { isRecord, type Layout } from "./model.js";
import { oncePerType } from "./once-per-type.js";

/** Whether a type holds no data. It may still take space, as an empty C++ class does. */
export const isHollow: (type: Layout) => boolean = /* @__PURE__ */ oncePerType((type) => {
  if (type.kind === "array") return !type.flexible && (type.length === 0 || isHollow(type.element));
  return isRecord(type) ? type.fields.every((field) => isHollow(field.type)) : type.size === 0;
});
