// Paths in words, for the command and the page alike.

import type { HoldStatus, PathStep, Retention } from "./model.js";

/** A longer path is shown by its two ends. */
const MAX_SHOWN_STEPS = 10;

const UNHELD: Partial<Record<HoldStatus, string>> = {
  lost: "no root holds it",
  garbage: "garbage, not yet collected",
  host: "held by JavaScript",
};

/** Such as `head → next ×3 → name`. */
export function formatPath(path: readonly PathStep[]): string {
  return abridged(path)
    .map((step) => (typeof step === "number" ? `(${step} more)` : stepText(step)))
    .join(" → ");
}

export function stepText({ name, repeats }: PathStep): string {
  return repeats > 1 ? `${name} ×${repeats}` : name;
}

/** A number stands for that many pointers, which are left out. */
export function abridged(path: readonly PathStep[]): readonly (PathStep | number)[] {
  if (path.length <= MAX_SHOWN_STEPS) return path;
  const half = MAX_SHOWN_STEPS / 2 - 1;
  const hidden = path.slice(half, -half).reduce((sum, { repeats }) => sum + repeats, 0);
  return [...path.slice(0, half), hidden, ...path.slice(-half)];
}

/** Such as `held by cache.head → next`. */
export function heldBy({ status, path }: Retention): string {
  const unheld = UNHELD[status];
  if (unheld) return path.length > 1 ? `${unheld}: ${formatPath(path)}` : unheld;
  return `${status === "doubtful" ? "possibly held" : "held"} by ${formatPath(path)}`;
}
