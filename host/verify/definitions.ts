import { LayoutError } from "../errors.js";
import { hasClaims } from "../layout/claims.js";
import { isLayout, isRecord, type Layout } from "../layout/model.js";

/** A list of layouts and bound functions, or an object that holds some, such as a module's namespace. */
export type Definitions =
  readonly (Layout | CallableFunction)[] | Readonly<Record<string, unknown>>;

/** The structs, unions, tagged unions and enums among the definitions. */
export function listDefinitions(definitions: Definitions): Layout[] {
  const values: unknown[] = isLayout(definitions)
    ? [definitions]
    : Object.values(definitions ?? {});
  const layouts = values
    .filter(isLayout)
    .filter((type) => isRecord(type) || type.kind === "tagged" || type.kind === "enum");
  if (layouts.length > 0 || values.some(hasClaims)) return [...new Set(layouts)];
  throw new LayoutError(
    "INVALID_LAYOUT",
    "the definitions hold no struct, union or enum to verify, and no bound function",
  );
}

/** These types and all that they contain or point to, by name. The first of a name wins. */
export function typesByName(roots: readonly Layout[]): Map<string, Layout> {
  const all = new Set(roots);
  // The loop also visits what it adds.
  for (const type of all) {
    if (type.kind === "array") all.add(type.element);
    if (type.kind === "pointer" && type.target) all.add(type.target);
    const fields = isRecord(type)
      ? type.fields
      : type.kind === "tagged"
        ? type.variants.flatMap((each) => each.fields)
        : [];
    for (const field of fields) all.add(field.type);
  }
  return new Map([...all].reverse().map((type) => [type.name, type]));
}
