// Rust's v0 mangling, written as `rustc-demangle` writes it without hashes. Lifetimes are left
// out, and a name outside ASCII stays in Punycode.

import { Cursor, UnknownForm, known } from "./cursor.js";

const BASIC_TYPES: Readonly<Record<string, string>> = {
  a: "i8",
  b: "bool",
  c: "char",
  d: "f64",
  e: "str",
  f: "f32",
  h: "u8",
  i: "isize",
  j: "usize",
  l: "i32",
  m: "u32",
  n: "i128",
  o: "u128",
  p: "_",
  s: "i16",
  t: "u16",
  u: "()",
  v: "...",
  x: "i64",
  y: "u64",
  z: "!",
};
const SPECIAL_NAMESPACES: Readonly<Record<string, string>> = { C: "closure", S: "shim" };
const BASE_62 = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

/** @param mangled What follows `_R`. */
export function demangleRustV0(mangled: string): string {
  const parser = new Parser(mangled);
  const name = parser.path("::");
  // The crate that instantiated it.
  if (!parser.done) parser.path();
  if (!parser.done) throw new UnknownForm();
  return name;
}

class Parser extends Cursor {
  /** @param beforeArguments `::` in the path of a value, and nothing in that of a type. */
  path(beforeArguments = ""): string {
    return this.nested(() => {
      const tag = this.take();
      if (tag === "M" || tag === "X") {
        // Where the `impl` block is.
        this.#tagged("s");
        this.path();
      }
      switch (tag) {
        case "C":
          this.#tagged("s");
          return this.#identifier();
        case "M":
          return `<${this.#type()}>`;
        case "X":
        case "Y":
          return `<${this.#type()} as ${this.path()}>`;
        case "N":
          return this.#nestedPath(beforeArguments);
        case "I":
          return this.path(beforeArguments) + this.#arguments(beforeArguments);
        case "B":
          return this.#earlier(() => this.path(beforeArguments));
        default:
          throw new UnknownForm();
      }
    });
  }

  #nestedPath(beforeArguments: string): string {
    const [namespace, parent] = [this.take(), this.path(beforeArguments)];
    const [index, name] = [this.#tagged("s"), this.#identifier()];
    if (/[a-z]/.test(namespace)) return name ? `${parent}::${name}` : parent;
    return `${parent}::{${SPECIAL_NAMESPACES[namespace] ?? namespace}${name && `:${name}`}#${index}}`;
  }

  #arguments(before: string): string {
    const list = this.list(() => {
      if (this.#tagged("L")) return "";
      return this.eat("K") ? this.#constant() : this.#type();
    }).filter(Boolean);
    return list.length > 0 ? `${before}<${list.join(", ")}>` : "";
  }

  #type(): string {
    return this.nested(() => {
      const tag = this.take();
      switch (tag) {
        case "A":
          return `[${this.#type()}; ${this.#constant()}]`;
        case "S":
          return `[${this.#type()}]`;
        case "T": {
          const items = this.list(() => this.#type());
          return `(${items.join(", ")}${items.length === 1 ? "," : ""})`;
        }
        case "R":
        case "Q":
          this.#tagged("L");
          return (tag === "R" ? "&" : "&mut ") + this.#type();
        case "P":
          return `*const ${this.#type()}`;
        case "O":
          return `*mut ${this.#type()}`;
        case "F":
          return this.#functionType();
        case "D": {
          this.#tagged("G");
          const traits = this.list(() => this.#trait());
          this.#tagged("L");
          return `dyn ${traits.join(" + ")}`;
        }
        case "B":
          return this.#earlier(() => this.#type());
        default:
          if (BASIC_TYPES[tag]) return BASIC_TYPES[tag];
          this.position--;
          return this.path();
      }
    });
  }

  #functionType(): string {
    this.#tagged("G");
    const safety = this.eat("U") ? "unsafe " : "";
    const abi = this.eat("K") && (this.eat("C") ? "C" : this.#identifier().replaceAll("_", "-"));
    const [parameters, result] = [this.list(() => this.#type()), this.#type()];
    const head = `${safety}${abi ? `extern "${abi}" ` : ""}fn(${parameters.join(", ")})`;
    return result === "()" ? head : `${head} -> ${result}`;
  }

  #trait(): string {
    let trait = this.path();
    while (this.eat("p")) {
      const open = trait.endsWith(">") ? `${trait.slice(0, -1)}, ` : `${trait}<`;
      trait = `${open}${this.#identifier()} = ${this.#type()}>`;
    }
    return trait;
  }

  #constant(): string {
    if (this.eat("p")) return "_";
    if (this.eat("B")) return this.#earlier(() => this.#constant());
    const type = known(BASIC_TYPES[this.take()]);
    const sign = this.eat("n") ? "-" : "";
    const value = BigInt(`0x0${this.takeWhile(/[0-9a-f]/)}`);
    this.expect("_");
    if (type === "bool") return String(value !== 0n);
    if (type === "char" && value <= 0x10ffff) return `'${String.fromCodePoint(Number(value))}'`;
    return `${sign}${value}`;
  }

  #identifier(): string {
    const isPunycode = this.eat("u");
    const digits = this.eat("0") ? "0" : this.takeWhile(/\d/);
    if (!digits) throw new UnknownForm();
    this.eat("_");
    const name = this.take(Number(digits));
    return isPunycode ? `punycode{${name}}` : name;
  }

  #number(): number {
    const digits = [...this.takeWhile(/[0-9a-zA-Z]/)];
    this.expect("_");
    if (digits.length === 0) return 0;
    return digits.reduce((value, digit) => value * BASE_62.length + BASE_62.indexOf(digit), 0) + 1;
  }

  /** One more than the number after `tag`, or 0 if the tag is absent. */
  #tagged(tag: string): number {
    return this.eat(tag) ? this.#number() + 1 : 0;
  }

  /** Follows a back reference. */
  #earlier(read: () => string): string {
    const [target, next] = [this.#number(), this.position];
    this.position = target;
    const text = this.nested(read);
    this.position = next;
    return text;
  }
}
