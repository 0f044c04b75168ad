// Finds the structs that can live inside the managed object that makes them, as in
//
//   class Body { at: Vec = new Vec(); }
//
// They then go when the collector frees the object. That is safe only if the struct's address is
// never kept, so one whose address may be stays the heap block that `new` gave.

import {
  CallExpression,
  ClassDeclaration,
  BlockStatement,
  DiagnosticCode,
  ExpressionStatement,
  IdentifierExpression,
  BinaryExpression,
  MethodDeclaration,
  NamedTypeNode,
  NewExpression,
  ObjectLiteralExpression,
  PropertyAccessExpression,
  ThisExpression,
  type ClassPrototype,
  type Expression,
  type FieldDeclaration,
  type Node,
  type Program,
} from "assemblyscript";
import { classesCopiedToHost } from "./boundary.js";
import { instanceFields } from "./class-reader.js";
import { CommonFlags } from "./compiler.js";
import { findDecorator } from "./decorators.js";
import { Escapes, isAssignment } from "./escapes.js";
import type { StructClass } from "./field-type.js";
import type { Survey } from "./survey.js";
import { ancestorsOf, findAll, type Path } from "./syntax.js";

export interface HeldStruct {
  readonly holder: ClassPrototype;
  readonly field: FieldDeclaration;
  readonly type: StructClass;
  /** The `new` or the object literal. */
  readonly value: Expression;
}

type Access = Path<PropertyAccessExpression>;

/** Warns of each struct that stays a heap block and that nothing seems to free. */
export function findHeldStructs(
  program: Program,
  survey: Survey,
  structs: readonly StructClass[],
): HeldStruct[] {
  const candidates = survey
    .classes()
    .filter(isUsersManaged)
    .flatMap((holder) => structsMadeBy(holder, survey, structs));
  if (candidates.length === 0) return [];

  const accesses = program.sources
    .filter((source) => !source.isLibrary)
    .flatMap((source) => findAll(source, PropertyAccessExpression));
  const copied = program.options.bindingsHint ? classesCopiedToHost(survey) : [];
  const structAt = (node: Node): StructClass | undefined =>
    node instanceof PropertyAccessExpression
      ? candidates.find(({ field }) => field.name.text === node.property.text)?.type
      : undefined;

  return candidates.filter((held) => {
    const search = new Escapes(survey, structAt);
    const escapes = accesses
      .filter((access) => mayRead(access, held))
      .flatMap((access) => search.of(access, held.type, isLasting(access)));
    if (escapes.some(isFreed)) return false;

    let reason: string;
    if (escapes[0]) reason = `its address may be kept at ${placeOf(escapes[0].node)}`;
    else if (copied.includes(held.holder)) reason = "the bindings give its address to the host";
    else if (!new Escapes(survey).isSoleOwner(held.type))
      reason = "its constructor may keep its address";
    else return true;
    const message = `this ${held.type.prototype.name} is not freed with its ${held.holder.name}, because ${reason}: free it with heap.free, or allocate it in an Arena`;
    program.parser.warning(DiagnosticCode.User_defined_0, held.value.range, message);
    return false;
  });
}

function isUsersManaged({ declaration, file }: ClassPrototype): boolean {
  const isUnmanaged = ["unmanaged", "reprC"].some((name) => findDecorator(declaration, name));
  return !file.source.isLibrary && !isUnmanaged;
}

function structsMadeBy(
  holder: ClassPrototype,
  survey: Survey,
  structs: readonly StructClass[],
): HeldStruct[] {
  const declaration = holder.declaration as ClassDeclaration;
  return instanceFields(declaration).flatMap((field) => {
    if (!(field.type instanceof NamedTypeNode)) return [];
    const named = survey.typeNamed(field.type.name, holder);
    const type = structs.find(({ prototype }) => prototype === named);
    if (!type) return [];
    return [field.initializer, ...assignedByConstructor(declaration, field.name.text)]
      .filter((value) => value instanceof NewExpression || value instanceof ObjectLiteralExpression)
      .map((value) => ({ holder, field, type, value }));
  });
}

/** Only from the outermost statements, each of which runs at most once for an object. */
function assignedByConstructor({ members }: ClassDeclaration, name: string): Expression[] {
  const constructor = members.find((member) => member.is(CommonFlags.Constructor));
  const body = constructor instanceof MethodDeclaration ? constructor.body : null;
  return (body instanceof BlockStatement ? body.statements : [])
    .filter((statement) => statement instanceof ExpressionStatement)
    .map(({ expression }) => expression)
    .filter(isAssignment)
    .filter(({ left }) => isOnThis(left) && left.property.text === name)
    .map(({ right }) => right);
}

function isOnThis(node: Node): node is PropertyAccessExpression {
  return node instanceof PropertyAccessExpression && node.expression instanceof ThisExpression;
}

/** Goes by the name, less what is plainly a method or another class's field. */
function mayRead(access: Access, { holder, field }: HeldStruct): boolean {
  const { node, parent } = access;
  if (node.property.text !== field.name.text) return false;
  if (parent?.node instanceof CallExpression && parent.node.expression === node) return false;
  if (!isOnThis(node)) return true;
  const owner = ancestorsOf(access).find((each) => each instanceof ClassDeclaration);
  const { extendsType } = holder.declaration as ClassDeclaration;
  return !owner || owner === holder.declaration || !!owner.extendsType || !!extendsType;
}

/** Whether the holder is `this`, or in a variable that keeps it alive. */
function isLasting({ node }: Access): boolean {
  const holder = node.expression;
  if (!(holder instanceof IdentifierExpression)) return false;
  return !findAll(node.range.source, BinaryExpression).some(
    ({ node }) => isAssignment(node) && node.left.range.toString() === holder.text,
  );
}

function isFreed(path: Path): boolean {
  return ancestorsOf(path).some(
    (node) => node instanceof CallExpression && node.expression.range.toString() === "heap.free",
  );
}

function placeOf({ range: { source, start } }: Node): string {
  return `${source.normalizedPath}:${source.lineAt(start)}`;
}
