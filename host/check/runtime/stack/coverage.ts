import type { Plan } from "../../analysis/plan.js";
import { whyUnguarded } from "../../frames/plan.js";
import type { Coverage, Gap } from "../../model.js";

/** Empty for a module that has no frames to guard. */
export function stackLevelOf({ frames }: Plan): Pick<Coverage, "stackLevel"> {
  if (!frames) return {};
  const isExact = [...frames.functions.values()].some(({ variables }) => variables);
  return { stackLevel: isExact ? "variable" : "frame" };
}

export function stackGapsOf({ stack, program }: Plan, knowsEnd: boolean): Gap[] {
  if (!stack) {
    const kinds = ["stack-overflow", "stack-leak", "stack-buffer-overflow"] as const;
    return [{ kinds, reason: "no stack pointer was found" }];
  }
  const gaps: Gap[] = [];
  const reason = whyUnguarded(program);
  if (!knowsEnd)
    gaps.push({ kinds: ["stack-overflow"], reason: "the end of the stack is not known" });
  if (reason) gaps.push({ kinds: ["stack-buffer-overflow"], reason });
  return gaps;
}
