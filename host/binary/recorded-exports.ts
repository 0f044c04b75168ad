// The `exports` key of the layout section: see docs/layout-section.md.

import type { ConstantDeclaration, Declaration } from "../layout/declarations.js";
import type { Layout } from "../layout/model.js";
import { withTraits } from "../layout/pointers.js";
import { storedObject, storedObjects, storedText } from "../layout/stored.js";
import { show } from "../phrases.js";

/** As it is declared, save that a constant's value is left to the module's global. */
export type RecordedExport =
  | Exclude<Declaration, { kind: "constant" | "variable" }>
  | (Omit<ConstantDeclaration, "value"> & { readonly type: Layout });

interface StoredValue {
  type: number;
  access?: "const" | "mut";
  nonNull?: true;
}

export type StoredExport = { name: string; doc?: string } & (
  | {
      kind: "function";
      parameters: (StoredValue & { name: string })[];
      result?: StoredValue;
      hasDefaults?: true;
    }
  | { kind: "type" | "constant"; type: number }
  | { kind: "unbound"; reason: string }
);

export function typesIn(item: RecordedExport): Layout[] {
  if (item.kind === "unbound") return [];
  if (item.kind !== "function") return [item.type];
  const { parameters, result } = item.signature;
  return result ? [...parameters, result] : [...parameters];
}

export function storeExport(
  item: RecordedExport,
  positionOf: (type: Layout) => number,
): StoredExport {
  if (item.kind === "unbound") return item;
  if (item.kind !== "function") return { ...item, type: positionOf(item.type) };
  const store = (type: Layout): StoredValue => ({
    type: positionOf(type),
    ...(type.kind === "pointer" && { access: type.access, nonNull: type.nonNull }),
  });
  const { kind, name, doc, hasDefaults, signature } = item;
  const parameters = signature.parameters.map((type, index) => ({
    name: signature.names[index] ?? "",
    ...store(type),
  }));
  const result = signature.result && store(signature.result);
  return { kind, name, doc, parameters, result, hasDefaults };
}

/** Undefined for a kind that a later linmem added. Throws for anything else that is amiss. */
export function loadExport(
  stored: StoredExport,
  types: readonly Layout[],
): RecordedExport | undefined {
  const name = storedText(stored.name, "an export's name");
  const named = {
    name,
    ...(stored.doc !== undefined && { doc: storedText(stored.doc, `the comment of ${name}`) }),
  };
  switch (stored.kind) {
    case "function": {
      const { result, hasDefaults } = stored;
      const parameters = storedObjects(stored.parameters, `the parameters of ${name}`);
      const signature = {
        parameters: parameters.map((each) => loadValue(each, types)),
        result:
          result === undefined
            ? undefined
            : loadValue(storedObject(result, `the result of ${name}`), types),
        names: parameters.map((each) =>
          storedText(each.name, `the name of a parameter of ${name}`),
        ),
      };
      return {
        kind: "function",
        ...named,
        signature,
        ...(hasDefaults === true && { hasDefaults }),
      };
    }
    case "type":
    case "constant":
      return { kind: stored.kind, ...named, type: loadValue({ type: stored.type }, types) };
    case "unbound":
      return {
        kind: "unbound",
        ...named,
        reason: storedText(stored.reason, `the reason for ${name}`),
      };
    default:
      storedText((stored as StoredExport).kind, `the kind of ${name}`);
      return undefined;
  }
}

function loadValue(
  { type: position, access, nonNull }: StoredValue,
  types: readonly Layout[],
): Layout {
  const type = Number.isInteger(position) ? types[position] : undefined;
  if (!type) throw new Error(`there is no type ${show(position)}`);
  if (access === undefined && nonNull === undefined) return type;
  if (type.kind !== "pointer")
    throw new Error(`type ${position} is used as a pointer, and is none`);
  if (access !== undefined && access !== "const" && access !== "mut")
    throw new Error("a pointer's access is neither const nor mut");
  return withTraits(type, { ...(access && { access }), ...(nonNull === true && { nonNull }) });
}
