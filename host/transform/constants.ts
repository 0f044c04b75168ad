// Evaluates the integer constants that a layout depends on: lengths, widths and enum values.

import {
  AssertionExpression,
  BinaryExpression,
  EnumValue,
  Global,
  IntegerLiteralExpression,
  ParenthesizedExpression,
  UnaryPrefixExpression,
  operatorTokenToString,
  type Element,
  type EnumDeclaration,
  type Expression,
} from "assemblyscript";
import { CommonFlags, SourceError } from "./compiler.js";
import type { Survey } from "./survey.js";

const UNARY: Record<string, ((a: bigint) => bigint) | undefined> = {
  "+": (a) => a,
  "-": (a) => -a,
  "~": (a) => ~a,
};

const BINARY: Record<string, ((a: bigint, b: bigint) => bigint | undefined) | undefined> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => (b === 0n ? undefined : a / b),
  "%": (a, b) => (b === 0n ? undefined : a % b),
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "<<": (a, b) => a << (b & 63n),
  ">>": (a, b) => a >> (b & 63n),
};

export class Constants {
  readonly #known = new Map<Element, bigint>();
  readonly #pending = new Set<Element>();

  constructor(private readonly survey: Survey) {}

  evaluate(expression: Expression, scope: Element): bigint {
    const value = this.#tryEvaluate(expression, scope);
    if (value !== undefined) return value;
    throw new SourceError(
      expression,
      "a layout needs an integer constant here: a literal, a const, an enum value, or arithmetic on them",
    );
  }

  /** The value of each member of an enum, by name. */
  enumValues(type: Element & { declaration: unknown }): Map<string, bigint> {
    const { values } = type.declaration as EnumDeclaration;
    return new Map(values.map(({ name }) => [name.text, this.#named(type.getMember(name.text)!)!]));
  }

  #tryEvaluate(node: Expression, scope: Element): bigint | undefined {
    if (node instanceof IntegerLiteralExpression) {
      return BigInt(node.range.toString().replaceAll("_", ""));
    }
    if (node instanceof ParenthesizedExpression || node instanceof AssertionExpression) {
      return this.evaluate(node.expression, scope);
    }
    if (node instanceof UnaryPrefixExpression) {
      return UNARY[operatorTokenToString(node.operator)]?.(this.evaluate(node.operand, scope));
    }
    if (node instanceof BinaryExpression) {
      const apply = BINARY[operatorTokenToString(node.operator)];
      return apply?.(this.evaluate(node.left, scope), this.evaluate(node.right, scope));
    }
    const element = this.survey.valueNamed(node, scope);
    return element && this.#named(element);
  }

  #named(element: Element): bigint | undefined {
    if (this.#known.has(element) || this.#pending.has(element)) return this.#known.get(element);
    this.#pending.add(element);
    try {
      const value = this.#compute(element);
      if (value !== undefined) this.#known.set(element, value);
      return value;
    } finally {
      this.#pending.delete(element);
    }
  }

  #compute(element: Element): bigint | undefined {
    if (element instanceof EnumValue) {
      if (element.valueNode) return this.evaluate(element.valueNode, element.parent);
      const siblings = [...element.parent.members!.values()];
      const before = siblings[siblings.indexOf(element) - 1];
      const previous = before ? this.#named(before) : -1n;
      return previous === undefined ? undefined : previous + 1n;
    }
    if (!(element instanceof Global) || !element.initializerNode) return undefined;
    const isFixed =
      element.is(CommonFlags.Const) || element.is(CommonFlags.Static | CommonFlags.Readonly);
    return isFixed ? this.evaluate(element.initializerNode, element.parent) : undefined;
  }
}
