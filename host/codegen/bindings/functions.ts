// Each function twice: as a method, which is what an editor shows, and as the signature that runs.

import { isIncomplete, type FunctionDeclaration } from "../../layout/declarations.js";
import type { Layout, PointerLayout } from "../../layout/model.js";
import { scalarBehind } from "../../layout/scalars.js";
import { targetOf } from "../catalogue.js";
import { PARAMETER_NAMES } from "../keywords.js";
import { Scope, propertyKey, quote } from "../names.js";
import { callText, optionsLiteral } from "../text.js";
import { docComment } from "./comments.js";
import { isCallback, type LibraryTypes } from "./types.js";

export interface FunctionText {
  readonly method: string;
  readonly entry: string;
}

/** The width of an entry's indentation. */
const INDENT = 2;

export function functionText(item: FunctionDeclaration, types: LibraryTypes): FunctionText {
  const { name, doc, signature, exportName, hasDefaults } = item;
  const scope = new Scope(PARAMETER_NAMES, signature.names);
  const names = signature.names.map((each, index) =>
    each ? scope.take(each) : scope.invent(`arg${index + 1}`),
  );
  const parameters = signature.parameters.map((type, index) => ({
    type,
    text: types.passed(type, `${name}_${names[index]}`),
  }));
  const result = signature.result && {
    type: signature.result,
    text: types.passed(signature.result),
  };

  // Unquoted, it would declare a constructor.
  const methodName = name === "new" || name === "__proto__" ? quote(name) : propertyKey(name);
  const typed = parameters.map((each, index) => `${names[index]}: ${argumentType(each, types)}`);
  const returns = `: ${result ? resultType(result, types) : "void"};`;
  const options = optionsLiteral({ exportName: exportName && quote(exportName), hasDefaults });
  const parts = [
    names.map(quote),
    parameters.map(({ text }) => text),
    ...[result?.text ?? (options && "undefined"), options].filter(Boolean),
  ];
  const head = `${propertyKey(name)}: () => ${types.import("signature")}`;
  return {
    method: docComment(doc) + callText(methodName, typed, returns, INDENT),
    entry: callText(head, parts, ",", INDENT),
  };
}

/** A type, and the expression for it. */
interface Written<T extends Layout = Layout> {
  readonly type: T;
  readonly text: string;
}

function argumentType({ type, text }: Written, types: LibraryTypes): string {
  if (type.kind !== "pointer") return numberType(type) ?? `linmem.Input<typeof ${text}>`;
  const nullable = pointerArgumentType({ type, text }, types);
  return type.nonNull ? `NonNullable<${nullable}>` : nullable;
}

function pointerArgumentType({ type, text }: Written<PointerLayout>, types: LibraryTypes): string {
  if (type.to === "string") return "linmem.Text";
  if (type.to === "function")
    return `linmem.${isCallback(type) ? "FunctionPointer" : "Input"}<typeof ${text}>`;
  const target = targetOf(type);
  if (!target) return "linmem.Pointer";
  return isIncomplete(target) ? `${text} | null` : `linmem.Pointer<${layoutType(target, types)}>`;
}

function resultType({ type, text }: Written, types: LibraryTypes): string {
  if (type.kind !== "pointer") return numberType(type) ?? `linmem.Value<typeof ${text}>`;
  const orNull = type.nonNull ? "" : " | null";
  if (type.to === "string") return `string${orNull}`;
  const target = targetOf(type);
  if (target && isIncomplete(target)) return text + orNull;
  const isView = target && types.isStruct(target);
  return isView ? `linmem.View<${layoutType(target, types)}>${orNull}` : "number";
}

function numberType(type: Layout): string | undefined {
  const scalar = scalarBehind(type);
  if (!scalar) return undefined;
  if (scalar.encoding === "bool") return "boolean";
  return scalar.size >= 8 && scalar.encoding !== "float" ? "bigint" : "number";
}

/** The TypeScript type of the layout that a parameter points to. */
function layoutType(type: Layout, types: LibraryTypes): string {
  const text = types.pointee(type);
  if (!text.includes("(")) return `typeof ${text}`;
  if (type.kind === "array") return `linmem.ArrayLayout<${layoutType(type.element, types)}>`;
  if (type.kind !== "pointer") return `linmem.${type.kind === "chars" ? "Chars" : "Scalar"}Layout`;
  if (type.to === "string") return "linmem.PointerLayout<string>";
  const target = targetOf(type);
  return `linmem.PointerLayout<${target && !isIncomplete(target) ? layoutType(target, types) : "null"}>`;
}
