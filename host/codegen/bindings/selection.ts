// Which declarations go into the bindings.

import { LayoutError, ValueError } from "../../errors.js";
import { passingOf } from "../../layout/abi.js";
import type { Declaration } from "../../layout/declarations.js";
import type { Signature } from "../../layout/model.js";

/** Names, in which `*` stands for any text. */
export interface NameFilter {
  readonly only?: readonly string[];
  readonly exclude?: readonly string[];
}

export function select(items: readonly Declaration[], filter: NameFilter): Declaration[] {
  const { only = [], exclude = [] } = filter;
  const unused = only.find((pattern) => !items.some(({ name }) => matches(pattern, name)));
  if (unused !== undefined)
    throw new ValueError("INVALID_VALUE", `nothing that it declares is called ${unused}`);
  const isAmong = (patterns: readonly string[], name: string): boolean =>
    patterns.some((pattern) => matches(pattern, name));
  return items
    .filter(({ name }) => (only.length === 0 || isAmong(only, name)) && !isAmong(exclude, name))
    .map((item) => {
      const reason = item.kind === "function" && whyNotCallable(item.signature);
      return reason ? { kind: "unbound", name: item.name, reason } : item;
    });
}

function matches(pattern: string, name: string): boolean {
  const [first, ...middle] = pattern.split("*") as [string, ...string[]];
  const last = middle.pop();
  if (last === undefined) return name === first;
  let position = first.length;
  for (const part of middle) {
    position = name.indexOf(part, position);
    if (position < 0) return false;
    position += part.length;
  }
  return name.startsWith(first) && name.slice(position).endsWith(last);
}

export function whyNotCallable(signature: Signature): string | undefined {
  const { parameters, result, variadic, spreads } = signature;
  if (spreads) return "it takes a struct's fields as separate parameters";
  if (variadic) return "it takes a variable number of arguments";
  try {
    for (const type of [...parameters, result]) if (type) passingOf(type);
    return undefined;
  } catch (error) {
    if (error instanceof LayoutError) return error.message;
    throw error;
  }
}
