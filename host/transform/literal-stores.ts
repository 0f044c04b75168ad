// Compiles `rect.origin = { x: 1, y: 2 }` to stores into `rect`, with no struct in between. Every
// value is worked out before the first store, since it may read what is being replaced.

import {
  IndexSignature,
  ObjectLiteralExpression,
  Property,
  PropertyPrototype,
  Type,
  type Class,
  type Expression,
  type ExpressionRef,
  type Function as FunctionInstance,
  type FunctionPrototype,
} from "assemblyscript";
import type { CodeGenerator } from "./code-generator.js";
import { CommonFlags, Constraints, ReportMode } from "./compiler.js";
import { reachableFields } from "./field-type.js";
import { override } from "./overrides.js";
import type { StructClasses } from "./struct-classes.js";

/** One number or pointer that a literal gives. */
interface Store {
  /** The nested structs that lead to the field. */
  readonly within: readonly Property[];
  readonly field: Property;
  readonly value: Expression;
  /** The bytes that it alone sets: none for a bit-field, or within a union. */
  readonly covers: number;
}

export function storeLiteralsInPlace(compiler: CodeGenerator, structs: StructClasses): void {
  override(compiler, "compileAssignment", (original) => (target, value, expected) => {
    const isStatement = value instanceof ObjectLiteralExpression && expected === Type.void;
    const setter = isStatement ? setterOf(compiler, target) : undefined;
    const instance = setter && structs.copiedBy(setter)?.classReference;
    const stores = instance && storesOf(compiler, structs, instance, value);
    return stores
      ? compileStores(compiler, target, instance, stores)
      : original(target, value, expected);
  });
}

function setterOf(
  { resolver, currentFlow }: CodeGenerator,
  target: Expression,
): FunctionInstance | null | undefined {
  const element = resolver.lookupExpression(target, currentFlow, Type.auto, ReportMode.Swallow);
  if (element instanceof IndexSignature) return element.getSetterInstance(false);
  return element instanceof Property ? element.setterInstance : undefined;
}

/** Undefined if the literal needs a struct of its own, or has a mistake for asc to report. */
function storesOf(
  compiler: CodeGenerator,
  structs: StructClasses,
  instance: Class,
  literal: Expression,
): Store[] | undefined {
  const type = structs.of(instance);
  const isSimple =
    !instance.prototype.constructorPrototype &&
    type?.fields.every(({ declaration }) => !declaration?.initializer);
  if (!type || !isSimple || !(literal instanceof ObjectLiteralExpression)) return undefined;
  const names = literal.names.map(({ text }) => text);
  if (new Set(names).size < names.length) return undefined;

  const stores: Store[] = [];
  for (const [index, name] of names.entries()) {
    const declared = reachableFields(type.fields).find((each) => each.name === name);
    const member = instance.getMember(name);
    if (!declared || !(member instanceof PropertyPrototype)) return undefined;
    if (member.isAny(CommonFlags.Private | CommonFlags.Protected)) return undefined;
    const field = compiler.resolver.resolveProperty(member)!;
    const value = literal.values[index]!;
    const isOwn = type.fields.some((each) => each.name === name);
    const isShared = type.layout.kind === "union" || !isOwn;
    if (declared.type.kind === "number" || declared.type.kind === "address") {
      const covers = isShared || declared.place.bits ? 0 : declared.place.size;
      stores.push({ within: [], field, value, covers });
      continue;
    }
    // A nested literal replaces all its bytes, those that a neighbour in a union set too.
    const mayOverlap = isShared || declared.place.name === "";
    const nested = storesOf(compiler, structs, field.type.classReference!, value);
    if (!nested || (mayOverlap && names.length > 1)) return undefined;
    stores.push(...nested.map((each) => ({ ...each, within: [field, ...each.within] })));
  }
  return stores;
}

function compileStores(
  compiler: CodeGenerator,
  target: Expression,
  instance: Class,
  stores: readonly Store[],
): ExpressionRef {
  const { module, resolver } = compiler;
  const steps: ExpressionRef[] = [];
  const evaluate = (expression: Expression, type: Type): (() => ExpressionRef) => {
    const value = compiler.compileExpression(expression, type, Constraints.ConvImplicit);
    const { index } = compiler.currentFlow.getTempLocal(type);
    steps.push(module.local_set(index, value, false));
    return () => module.local_get(index, type.toRef());
  };
  const call = (callee: FunctionInstance | null, ...operands: ExpressionRef[]): ExpressionRef =>
    compiler.makeCallDirect(callee!, operands, target);

  const struct = evaluate(target, instance.type);
  const values = stores.map(({ field, value }) => evaluate(value, field.type));
  if (stores.reduce((sum, { covers }) => sum + covers, 0) < instance.nextMemoryOffset) {
    const clear = instance.getMember("__clear") as FunctionPrototype;
    steps.push(call(resolver.resolveFunction(clear, null), struct()));
  }
  stores.forEach(({ within, field }, index) => {
    const owner = within.reduce((outer, inner) => call(inner.getterInstance, outer), struct());
    steps.push(call(field.setterInstance, owner, values[index]!()));
  });
  compiler.currentType = Type.void;
  return module.block(null, steps);
}
