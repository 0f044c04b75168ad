// Finds where a struct's address may be kept: stored, returned, cast, or handed to code that does
// one of those. It goes by syntax, before types are known, and counts whatever it cannot follow.

import {
  AssertionExpression,
  BinaryExpression,
  CallExpression,
  ElementAccessExpression,
  ExpressionStatement,
  FunctionDeclaration,
  FunctionPrototype,
  IdentifierExpression,
  IfStatement,
  MethodDeclaration,
  ParenthesizedExpression,
  PropertyAccessExpression,
  ReturnStatement,
  TypeName,
  VariableDeclaration,
  type ClassDeclaration,
  type Node,
} from "assemblyscript";
import { CommonFlags, Token } from "./compiler.js";
import { isStructClass, reachableFields, type FieldType, type StructClass } from "./field-type.js";
import type { Survey } from "./survey.js";
import { ancestorsOf, findAll, type Path } from "./syntax.js";

/** The members of an inline array that give no address. */
const ARRAY_MEMBERS = ["length", "assign", "tryAssign", "toString"];

/** Each instance reports a place once, which also ends the search in recursive code. */
export class Escapes {
  readonly #followed = new Map<Node, Set<string>>();

  constructor(
    private readonly survey: Survey,
    /** The struct that an expression is, if that is known. It tells whose method is called. */
    private readonly structAt: (expression: Node) => StructClass | undefined = () => undefined,
  ) {}

  /** Whether `new` gives a heap block that only its caller has the address of. */
  isSoleOwner(type: StructClass): boolean {
    const constructors = membersOf(type).filter((member) => member.is(CommonFlags.Constructor));
    const initializers = type.fields.flatMap(({ declaration }) => declaration?.initializer ?? []);
    return (
      constructors.every((each) => findAll(each, ReturnStatement).length === 0) &&
      [...constructors, ...initializers].every(
        (code) => this.#ofName("this", code, type).length === 0,
      )
    );
  }

  /** The escapes of the value at `path`. With `isLasting`, it lives until the function returns. */
  of(path: Path, type: FieldType, isLasting: boolean): Path[] {
    if (type.kind === "number" || type.kind === "address") return [];
    const { node, parent } = path;
    const user = parent?.node;
    if (!parent) return [path];
    if (isAssignedTo(path) || user instanceof IfStatement) return [];
    const isTransparent =
      user instanceof ParenthesizedExpression ||
      (user instanceof AssertionExpression && !user.toType);
    if (isTransparent) return this.of(parent, type, isLasting);
    if (user instanceof PropertyAccessExpression)
      return this.#ofMember(parent, user.property.text, type, isLasting);
    if (user instanceof ElementAccessExpression && type.kind === "array")
      return this.of(parent, type.element, isLasting);
    if (user instanceof CallExpression) {
      const callee = this.#calleeOf(user, parent);
      const parameter = callee?.signature.parameters[user.args.indexOf(node)];
      if (callee?.body && parameter) return this.#ofName(parameter.name.text, callee.body, type);
    }
    if (user instanceof VariableDeclaration && isLasting) {
      const { body } = ancestorsOf(path).find((each) => each instanceof FunctionDeclaration) ?? {};
      if (body) return this.#ofName(user.name.text, body, type);
    }
    return [path];
  }

  #ofMember(access: Path, name: string, type: FieldType, isLasting: boolean): Path[] {
    if (type.kind === "array") return ARRAY_MEMBERS.includes(name) ? [] : [access];
    if (!isStructClass(type)) return [access];
    const field = reachableFields(type.fields).find((each) => each.name === name);
    if (field) return this.of(access, field.type, isLasting);
    const methods = membersOf(type).filter((member) => member.name.text === name);
    if (methods.length === 0) return [access];
    return methods.flatMap((method) => this.#ofName("this", method, type));
  }

  #ofName(name: string, code: Node, type: FieldType): Path[] {
    const followed = this.#followed.get(code) ?? new Set<string>();
    const key = `${name}: ${type.source}`;
    if (followed.has(key)) return [];
    this.#followed.set(code, followed.add(key));
    return findAll(code, IdentifierExpression)
      .filter((path) => path.node.text === name && isValue(path))
      .flatMap((path) => this.of(path, type, true));
  }

  #calleeOf({ expression, range }: CallExpression, path: Path): FunctionDeclaration | undefined {
    if (expression instanceof PropertyAccessExpression) {
      const receiver = this.structAt(expression.expression);
      const name = expression.property.text;
      if (receiver) return membersOf(receiver).find((member) => member.name.text === name);
    }
    const scopes = [...ancestorsOf(path), range.source].map((each) => this.survey.scopeOf(each));
    const callee = this.survey.valueNamed(expression, scopes.find(Boolean)!);
    return callee instanceof FunctionPrototype
      ? (callee.declaration as FunctionDeclaration)
      : undefined;
  }
}

/** Whether a statement does nothing but assign to the node. */
function isAssignedTo({ node, parent }: Path): boolean {
  return (
    isAssignment(parent?.node) &&
    parent.node.left === node &&
    parent.parent?.node instanceof ExpressionStatement
  );
}

export function isAssignment(node: Node | undefined): node is BinaryExpression {
  return node instanceof BinaryExpression && (node.operator as number) === Token.Equals;
}

function membersOf({ prototype }: StructClass): MethodDeclaration[] {
  const { members } = prototype.declaration as ClassDeclaration;
  return members.filter((member) => member instanceof MethodDeclaration);
}

/** False where an identifier is the name of a property, a type or a new variable. */
function isValue({ node, parent }: Path): boolean {
  const user = parent?.node;
  if (user instanceof PropertyAccessExpression) return user.expression === node;
  return !(user instanceof TypeName || (user instanceof VariableDeclaration && user.name === node));
}
