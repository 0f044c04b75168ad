import { checkLayout, invalidLayout } from "./limits.js";
import type { Layout, PointerLayout, Signature } from "./model.js";
import { readOnly } from "./read-only.js";

/**
 * A layout, or a function that returns one. The result is left unconstrained so that TypeScript
 * can infer a struct that points to itself.
 */
export type Pointee = Layout | (() => void) | null;

/**
 * A 32-bit address. It reads as a number, and `deref` follows it.
 * @example const Node = struct("Node", { value: i32, next: pointer(() => Node) });
 */
export function pointer(): PointerLayout<null, number>;
export function pointer<Target extends Pointee = null>(
  target?: Target,
): PointerLayout<Target, number>;
export function pointer(target?: Pointee): PointerLayout<unknown, number> {
  return makePointer("data", 4, target ?? null);
}

/** `const char *`. It reads as a number, and `deref` reads the text. */
export const cString: PointerLayout<string, number> = /* @__PURE__ */ makePointer(
  "string",
  4,
  null,
);

/** A function pointer: an index into the module's function table. */
export const functionPointer: PointerLayout<null, number> = /* @__PURE__ */ makePointer(
  "function",
  4,
  null,
);

/**
 * The same pointer in a wasm64 module: 8 bytes, read as a bigint.
 * @example struct("Node", { next: wasm64(pointer(() => Node)), name: wasm64(cString) })
 */
export function wasm64<Target>(type: PointerLayout<Target>): PointerLayout<Target, bigint> {
  if (type?.kind !== "pointer") throw invalidLayout("wasm64 takes a pointer, such as cString");
  return withTraits(type, { size: 8, align: 8 }) as PointerLayout<Target, bigint>;
}

interface Traits extends Partial<Pick<PointerLayout, "access" | "nonNull" | "size" | "align">> {
  /** Called on first use, since a function may take the very struct that points to it. */
  readonly signature?: () => Signature;
}

/** The same pointer, with more said of it. */
export function withTraits<P extends PointerLayout>(type: P, { signature, ...plain }: Traits): P {
  const copy = Object.defineProperties(
    {},
    {
      ...Object.getOwnPropertyDescriptors(type),
      ...Object.getOwnPropertyDescriptors(plain),
    },
  );
  let known: Signature | undefined;
  if (signature) Object.defineProperty(copy, "signature", { get: () => (known ??= signature()) });
  return readOnly(copy as P);
}

export function makePointer<Target, V extends number | bigint>(
  to: PointerLayout["to"],
  size: number,
  pointee: Pointee,
): PointerLayout<Target, V> {
  let target = pointee;
  if (typeof target !== "function" && target !== null) checkLayout(target, "a pointer's target");
  const name = { data: "pointer", string: "char*", function: "function*" }[to];
  const type = readOnly({ kind: "pointer", name, size, align: size, to } as PointerLayout);
  // Not enumerable, so that a type which points to itself still prints and compares.
  return Object.defineProperty(type, "target", {
    get(): Layout | null {
      if (typeof target !== "function") return target;
      const resolved: unknown = target();
      if (resolved !== null) checkLayout(resolved, "a pointer's target");
      return (target = resolved);
    },
  }) as PointerLayout<Target, V>;
}

/** How a type is shown to people: its name, with pointers spelled out as `Node*`. */
export function displayName(type: Layout, depth = 0): string {
  const MAX_STARS = 8;
  if (type.kind !== "pointer" || type.to !== "data" || depth === MAX_STARS) return type.name;
  return `${type.target ? displayName(type.target, depth + 1) : "void"}*`;
}
