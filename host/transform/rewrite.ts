// Rewrites a `@reprC` class. Its fields become inlined accessors at their C offsets, so asc lays
// out nothing. One hidden field remains: see the top of assembly/repr/layout.ts.

import {
  BlockStatement,
  MethodDeclaration,
  Node,
  type ClassDeclaration,
  type Expression,
  type FieldDeclaration,
  type Program,
  type PropertyPrototype,
  type Statement,
} from "assemblyscript";
import { assume, assumeAtEnd } from "./assumptions.js";
import { loadBits, storeBits } from "./bit-fields.js";
import { instanceFields } from "./class-reader.js";
import { CommonFlags, Token } from "./compiler.js";
import { findDecorator } from "./decorators.js";
import {
  reachableFields,
  type ClassField,
  type FieldType,
  type StructClass,
} from "./field-type.js";
import { CAST, ERROR, LOAD, MEMORY, STORE, classNamed, type Generated } from "./generated.js";
import { structValidity } from "./validity.js";

const THIS = `${CAST}<usize>(this)`;
/** What `new` aligns to. */
export const HEAP_ALIGN = 16;

/** Takes the fields out of the class, and asks for the members that replace them. */
export function rewriteClass(type: StructClass, generated: Generated): void {
  const declaration = type.prototype.declaration as ClassDeclaration;
  const fields: readonly Node[] = instanceFields(declaration);
  declaration.members = declaration.members.filter((member) => !fields.includes(member));
  if (!findDecorator(declaration, "unmanaged")) {
    const { range } = declaration.name;
    declaration.decorators!.push(
      Node.createDecorator(Node.createIdentifierExpression("unmanaged", range), null, range),
    );
  }
  const members = [
    ...reachableFields(type.fields).map(accessors),
    `__reprC: u8 = this.__zero();`,
    `@inline private __clear(): void { ${MEMORY}.fill(${THIS}, 0, ${type.layout.size}); }`,
    zeroMethod(type),
    `@inline private __initialize(): void {}`,
    `__isValid(): bool { return ${structValidity(type, THIS, generated)}; }`,
  ];
  generated.addMembers(declaration, members.join("\n"));
}

/** Once the new members are in: makes `new` store the parameter properties and initialisers. */
export function moveInitializers(type: StructClass): void {
  const { members } = type.prototype.declaration as ClassDeclaration;
  const fields = type.fields.map((field) => field.declaration!);
  const assignments = [
    ...fields
      .filter((field) => field.parameterIndex >= 0)
      .map((field) => assignment(field, field.name)),
    ...fields
      .filter((field) => field.initializer)
      .map((field) => assignment(field, field.initializer!)),
  ];
  const methods = members.filter((member) => member instanceof MethodDeclaration);
  const { body } =
    methods.find((method) => method.is(CommonFlags.Constructor)) ??
    methods.find((method) => method.name.text === "__initialize")!;
  if (body instanceof BlockStatement) body.statements.unshift(...assignments);
}

/** Once names are bound: gives the class its size, and the hidden field its telling offset. */
export function applyLayout({ prototype, layout }: StructClass, program: Program): void {
  const instance = classNamed(program, prototype.internalName);
  const hidden = (instance.getMember("__reprC") as PropertyPrototype | null)?.instance;
  assume(program, !!hidden, `it bound the members of ${prototype.name} before they were rewritten`);
  hidden.memoryOffset = layout.align - 1;
  instance.nextMemoryOffset = layout.size;
  assumeAtEnd(
    program,
    () => instance.nextMemoryOffset === layout.size && hidden.memoryOffset === layout.align - 1,
    `it laid out ${prototype.name} again`,
  );
}

function accessors(field: ClassField): string {
  const { name, type, declaration } = field;
  const visibility = declaration?.is(CommonFlags.Private)
    ? "private"
    : declaration?.is(CommonFlags.Protected)
      ? "protected"
      : "";
  const [get, set] = access(field);
  return `@inline ${visibility} get ${name}(): ${type.source} { return ${get}; }
@inline ${visibility} set ${name}(value: ${type.source}) { ${set} }`;
}

/** The getter's expression and the setter's statements. */
function access({ type, place }: ClassField): [get: string, set: string] {
  const { offset, size, bits } = place;
  if (bits) return [loadBits(THIS, place, bits, type.source), storeBits(THIS, place, bits)];
  switch (type.kind) {
    case "number":
      return [
        `<${type.source}>${LOAD}<${type.stored}>(${THIS}, ${offset})`,
        `${STORE}<${type.stored}>(${THIS}, <${type.stored}>value, ${offset});`,
      ];
    case "address":
      return [
        `${LOAD}<${type.source}>(${THIS}, ${offset})`,
        `${STORE}<usize>(${THIS}, ${CAST}<usize>(value), ${offset});`,
      ];
    case "struct":
    case "array":
      return [
        `${CAST}<${type.source}>(${THIS} + ${offset})`,
        `${MEMORY}.copy(${THIS} + ${offset}, ${CAST}<usize>(value), ${size});${disown(type, offset)}`,
      ];
  }
}

/** The copy of a `Vec` from `new` must not remember a block that is about to be freed. */
function disown(type: FieldType, offset: number): string {
  const owner = type.kind === "struct" && type.isDescriptor ? type.fields[3] : undefined;
  if (!owner) return "";
  const at = offset + owner.place.offset;
  return `if (${LOAD}<u32>(${THIS}, ${at}) & 1) ${STORE}<u32>(${THIS}, 0, ${at});`;
}

/** Runs as the hidden field's initialiser, so it returns the byte that is already in that field. */
function zeroMethod({ layout: { name, align } }: StructClass): string {
  const tooAligned = `${name} is aligned to ${align}, and new aligns to ${HEAP_ALIGN}: allocate it in an Arena or with Tracker.alloc`;
  return `@inline private __zero(): u8 {
    ${align > HEAP_ALIGN ? `${ERROR}(${JSON.stringify(tooAligned)});` : ""}
    this.__clear();
    this.__initialize();
    return ${LOAD}<u8>(${THIS}, ${align - 1});
  }`;
}

function assignment({ name, range }: FieldDeclaration, value: Expression): Statement {
  const target = Node.createPropertyAccessExpression(Node.createThisExpression(range), name, range);
  return Node.createExpressionStatement(
    Node.createBinaryExpression(Token.Equals, target, value, range),
  );
}
