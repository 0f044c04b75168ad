// Makes `--bindings esm` and `raw` pass unmanaged values as their addresses. asc takes any class
// for an object of the collector's and pins it, which writes to a header that is not there.

import {
  FunctionPrototype,
  Global,
  JSBuilder,
  TSDBuilder,
  type Class,
  type Function as FunctionInstance,
  type Program,
  type Type,
} from "assemblyscript";
import { assume, checkAtEnd } from "./assumptions.js";
import { CommonFlags, SourceKind } from "./compiler.js";
import { libraryPath } from "./library.js";
import { onStart, override, variantOf } from "./overrides.js";

interface ScriptBuilder extends Pick<
  JSBuilder,
  "program" | "makeLiftFromValue" | "makeLowerToValue" | "visitFunction"
> {
  readonly sb: string[];
  /** Functions that the generated code calls. */
  readonly deferredCode: string[];
}

export const onScript = onStart<ScriptBuilder, string>(JSBuilder, "build");
const onDeclarations = onStart<TSDBuilder>(TSDBuilder, "build");

/** Left to WebAssembly, anything that is not a number would become address 0. */
const LOWER_ADDRESS = `  function __lowerAddress(value, type, mayBeZero) {
    const isAddress = Number.isInteger(value) && value >= -(2 ** 31) && value < 2 ** 32;
    if (isAddress && (value !== 0 || mayBeZero)) return value;
    const given = value == null || typeof value === "number" ? value : \`a value of type \${typeof value}\`;
    throw TypeError(\`expected the address of a \${type}, not \${given}\`);
  }
`;

export function bindAsAddresses(program: Program, baseDir: string): void {
  const declarations = new TSDBuilder(program, true);
  const isAddress = (type: Type): boolean => {
    const instance = type.classReference;
    if (!instance || !type.isUnmanaged || program.options.isWasm64) return false;
    // asc copies the fields of the user's own plain @unmanaged class, which does no harm.
    const isOwn = libraryPath(instance.file.source, baseDir) !== undefined;
    return isOwn || !declarations.isPlainObject(instance);
  };

  onScript(program, (builder) => {
    const restoreGlobals = importGlobalsAsNumbers(program, isAddress);
    const passed = passAddresses(builder, isAddress);
    return (script) => {
      restoreGlobals();
      const addresses = typesOfExports(program).filter(isAddress);
      const isSound =
        addresses.every((type) => passed.has(type.classReference!)) &&
        !script.includes("__retain(__lowerAddress(");
      assume(program, isSound, "its bindings take an unmanaged value for a managed object");
    };
  });
  onDeclarations(program, (builder) =>
    override(builder, "toTypeScriptType", (original) => (type, mode) => {
      if (!isAddress(type)) return original(type, mode);
      return type.isNullableReference ? "number | null" : "number";
    }),
  );
  // Where asc builds these, it would report a refusal as a crash of its own.
  checkAtEnd(program, () => {
    if (!program.options.bindingsHint) return;
    new TSDBuilder(program, false).build();
    new JSBuilder(program, false).build();
  });
}

/** asc cannot import a global of a class type. Returns what gives them their types back. */
function importGlobalsAsNumbers(program: Program, isAddress: (type: Type) => boolean): () => void {
  const changed = [...program.moduleImports.values()]
    .flatMap((imports) => [...imports.values()])
    .filter((element) => element instanceof Global)
    .filter(({ type }) => isAddress(type))
    .map((global) => ({ global, type: global.type }));
  for (const { global } of changed) global.type = program.options.usizeType;
  return () => {
    for (const { global, type } of changed) global.type = type;
  };
}

/** The parameters and results of the functions that the entry files export by name. */
function typesOfExports({ filesByName }: Program): Type[] {
  return [...filesByName.values()]
    .filter(({ source }) => (source.sourceKind as number) === SourceKind.UserEntry)
    .flatMap(({ exports }) => [...(exports?.values() ?? [])])
    .filter((element) => element instanceof FunctionPrototype)
    .flatMap(({ instances }) => [...(instances?.values() ?? [])])
    .filter((instance) => instance.is(CommonFlags.Compiled) && !instance.typeArguments?.length)
    .flatMap(({ signature }) => [...signature.parameterTypes, signature.returnType]);
}

/** Returns the classes that have been passed as addresses, which fills as the script is built. */
function passAddresses(builder: ScriptBuilder, isAddress: (type: Type) => boolean): Set<Class> {
  const passed = new Set<Class>();

  override(builder, "makeLiftFromValue", (original) => (value, type, text = builder.sb) => {
    if (!isAddress(type)) return original(value, type, text);
    passed.add(type.classReference!);
    text.push(type.isNullableReference ? `(${value} >>> 0 || null)` : `${value} >>> 0`);
  });

  override(builder, "makeLowerToValue", (original) => (value, type, text = builder.sb) => {
    if (!isAddress(type)) return original(value, type, text);
    if (!builder.deferredCode.includes(LOWER_ADDRESS)) builder.deferredCode.push(LOWER_ADDRESS);
    const instance = type.classReference!;
    passed.add(instance);
    const address = type.isNullableReference ? `${value} ?? 0` : value;
    const mayBeZero = type.isNullableReference || isPointer(instance);
    text.push(`__lowerAddress(${address}, "${instance.prototype.name}", ${mayBeZero})`);
  });

  override(builder, "visitFunction", (original) => (name, element) => {
    const parameterTypes = element.signature.parameterTypes.map((type) =>
      isAddress(type) ? neverPinned(type) : type,
    );
    const signature = variantOf(element.signature, { parameterTypes });
    original(name, variantOf<FunctionInstance>(element, { signature }));
  });
  return passed;
}

/** See the top of assembly/repr/layout.ts. */
function isPointer(instance: Class): boolean {
  return instance.getMember("__isPointer") !== null;
}

/**
 * asc pins a reference argument while it lowers the next ones. A 64-bit integer is the kind of
 * argument that it lowers and does not pin.
 */
function neverPinned(type: Type): Type {
  return variantOf(type, { isInternalReference: false, isIntegerValue: true, size: 64 });
}
