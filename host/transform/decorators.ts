// Reads `@reprC` and the decorators of its fields. assembly/decorators.d.ts documents them.

import {
  FalseExpression,
  IdentifierExpression,
  NullExpression,
  ObjectLiteralExpression,
  TrueExpression,
  type ClassPrototype,
  type DeclarationStatement,
  type DecoratorNode,
  type Expression,
} from "assemblyscript";
import type { ScalarLayout } from "../layout/model.js";
import type { RecordOptions } from "../layout/rules.js";
import { isInteger, scalarNamed } from "../layout/scalars.js";
import { SourceError } from "./compiler.js";

type Evaluate = (expression: Expression) => number;

export interface ClassAttributes extends RecordOptions {
  readonly union?: boolean;
}

export interface FieldAttributes {
  /** Outermost first. Null is a flexible dimension. */
  readonly lengths?: readonly (number | null)[];
  readonly bitWidth?: number;
  readonly minAlign?: number;
  readonly enumBase?: ScalarLayout<number | bigint>;
  readonly anonymous: boolean;
}

export const FIELD_DECORATORS = ["array", "bits", "aligned", "enumBase", "anonymous"];

export function findDecorator(
  owner: DeclarationStatement,
  name: string,
): DecoratorNode | undefined {
  return owner.decorators?.find(
    (decorator) => decorator.name instanceof IdentifierExpression && decorator.name.text === name,
  );
}

export function isReprC(prototype: ClassPrototype): boolean {
  return findDecorator(prototype.declaration, "reprC") !== undefined;
}

export function classAttributes(
  declaration: DeclarationStatement,
  evaluate: Evaluate,
): ClassAttributes {
  const [options, extra] = findDecorator(declaration, "reprC")?.args ?? [];
  if (!options) return {};
  if (!(options instanceof ObjectLiteralExpression) || extra) {
    throw new SourceError(extra ?? options, "@reprC takes one object, such as { packed: true }");
  }
  const entries = options.names.map((name, index): [string, boolean | number] => {
    const value = options.values[index]!;
    if (name.text === "union" || name.text === "packed") return [name.text, flag(value)];
    if (name.text === "pack" || name.text === "align") return [name.text, evaluate(value)];
    throw new SourceError(name, `"${name.text}" is not one of union, packed, pack and align`);
  });
  return Object.fromEntries(entries);
}

export function fieldAttributes(field: DeclarationStatement, evaluate: Evaluate): FieldAttributes {
  const argumentOf = <T>(name: string, read: (argument: Expression) => T): T | undefined => {
    const decorator = findDecorator(field, name);
    if (!decorator) return undefined;
    if (decorator.args?.length === 1) return read(decorator.args[0]!);
    throw new SourceError(decorator, `@${name} takes one argument`);
  };
  const array = findDecorator(field, "array");
  const lengths = array?.args?.map((each) =>
    each instanceof NullExpression ? null : evaluate(each),
  );
  return {
    lengths: array && (lengths?.length ? lengths : [null]),
    bitWidth: argumentOf("bits", evaluate),
    minAlign: argumentOf("aligned", evaluate),
    enumBase: argumentOf("enumBase", integerType),
    anonymous: findDecorator(field, "anonymous") !== undefined,
  };
}

function flag(value: Expression): boolean {
  if (value instanceof TrueExpression || value instanceof FalseExpression) {
    return value instanceof TrueExpression;
  }
  throw new SourceError(value, "expected true or false");
}

function integerType(name: Expression): ScalarLayout<number | bigint> {
  const type = name instanceof IdentifierExpression ? scalarNamed(name.text) : undefined;
  if (type && isInteger(type) && type.size <= 8) return type;
  throw new SourceError(name, "@enumBase takes an integer type, such as u8");
}
