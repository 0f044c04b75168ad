// The common forms of the Itanium C++ mangling: nested names, templates, operators, constructors
// and plain parameter types. wasm-ld demangles the name section, so these are mostly the names of
// inlined calls, for which DWARF has a short name to fall back on. Result types are left out.

import { Cursor, UnknownForm, known } from "./cursor.js";

type Table = Readonly<Record<string, string>>;

const BUILT_IN: Table = {
  v: "void",
  w: "wchar_t",
  b: "bool",
  c: "char",
  a: "signed char",
  h: "unsigned char",
  s: "short",
  t: "unsigned short",
  i: "int",
  j: "unsigned int",
  l: "long",
  m: "unsigned long",
  x: "long long",
  y: "unsigned long long",
  n: "__int128",
  o: "unsigned __int128",
  f: "float",
  d: "double",
  e: "long double",
  z: "...",
};
const SUFFIXES: Table = { P: "*", R: "&", O: "&&", K: " const", V: " volatile" };
const STANDARD: Table = {
  a: "std::allocator",
  b: "std::basic_string",
  s: "std::string",
  i: "std::istream",
  o: "std::ostream",
  d: "std::iostream",
};
const OPERATORS: Table = {
  nw: " new",
  na: " new[]",
  dl: " delete",
  da: " delete[]",
  ps: "+",
  ng: "-",
  ad: "&",
  de: "*",
  co: "~",
  pl: "+",
  mi: "-",
  ml: "*",
  dv: "/",
  rm: "%",
  an: "&",
  or: "|",
  eo: "^",
  aS: "=",
  pL: "+=",
  mI: "-=",
  mL: "*=",
  dV: "/=",
  rM: "%=",
  aN: "&=",
  oR: "|=",
  eO: "^=",
  ls: "<<",
  rs: ">>",
  lS: "<<=",
  rS: ">>=",
  eq: "==",
  ne: "!=",
  lt: "<",
  gt: ">",
  le: "<=",
  ge: ">=",
  ss: "<=>",
  nt: "!",
  aa: "&&",
  oo: "||",
  pp: "++",
  mm: "--",
  pt: "->",
  cl: "()",
  ix: "[]",
};

/** @param mangled What follows `_Z`. */
export function demangleItanium(mangled: string): string {
  return new Parser(mangled).encoding();
}

class Parser extends Cursor {
  /** What `S_`, `S0_` and so on stand for. */
  readonly #seen: string[] = [];
  /** The template arguments that were read last, and those that `T_` and so on stand for. */
  #lastArguments: string[] = [];
  #parameters: string[] = [];
  /** Whether the last name was of a constructor or destructor, whose type has no result. */
  #isStructor = false;

  encoding(): string {
    const isConst = this.text.startsWith("NK");
    const name = this.#name();
    if (this.done) return name;
    if (name.endsWith(">") && this.text[this.position - 1] === "E" && !/operator\W+$/.test(name)) {
      this.#parameters = this.#lastArguments;
      if (!this.#isStructor) this.#type();
    }
    const types: string[] = [];
    while (!this.done) types.push(this.#type());
    return `${name}(${types.join(", ").replace(/^void$/, "")})${isConst ? " const" : ""}`;
  }

  #name(): string {
    if (this.eat("N")) return this.#nestedName();
    const name = (this.eat("St") ? "std::" : "") + this.#unqualified("");
    return this.peek() === "I" ? this.#remember(name) + this.#arguments() : name;
  }

  #nestedName(): string {
    this.takeWhile(/[rVKRO]/);
    let [name, last] = ["", ""];
    while (!this.eat("E")) {
      if (this.eat("St")) name = "std";
      else if (this.eat("S")) {
        name = this.#substitution();
        last = name.replace(/<.*/, "").split("::").pop()!;
      } else {
        if (this.peek() === "I") name += this.#arguments();
        else if (this.eat("T")) name = this.#parameter();
        else name += (name && "::") + (last = this.#unqualified(last));
        // The whole name is remembered only if it turns out to be a type.
        if (this.peek() !== "E") this.#remember(name);
      }
    }
    return name;
  }

  #unqualified(owner: string): string {
    this.eat("L");
    this.#isStructor = /[CD]/.test(this.peek());
    let name: string;
    if (/\d/.test(this.peek())) name = this.#identifier();
    else if (!this.#isStructor) name = `operator${known(OPERATORS[this.take(2)])}`;
    else name = known({ C: owner, D: `~${owner}` }[this.take(2).replace(/\d$/, "")]);
    // ABI tags.
    while (this.eat("B")) this.#identifier();
    return name;
  }

  #identifier(): string {
    const name = this.take(Number(this.takeWhile(/\d/)));
    return name.startsWith("_GLOBAL__N") ? "(anonymous namespace)" : name;
  }

  #arguments(): string {
    this.expect("I");
    const isStructor = this.#isStructor;
    const list = this.list(() => (this.eat("L") ? this.#literal() : this.#type()));
    [this.#lastArguments, this.#isStructor] = [list, isStructor];
    return `<${list.join(", ")}>`;
  }

  #literal(): string {
    const type = this.#type();
    const value = (this.eat("n") ? "-" : "") + this.takeWhile(/\d/);
    this.expect("E");
    return type === "bool" ? String(value !== "0") : value;
  }

  #type(): string {
    return this.nested(() => {
      const tag = this.peek();
      if (BUILT_IN[tag]) return known(BUILT_IN[this.take()]);
      if (this.eat("Dn")) return "std::nullptr_t";
      if (this.eat("VK")) return this.#remember(`${this.#type()} const volatile`);
      if (SUFFIXES[tag]) {
        this.take();
        return this.#remember((this.#type() + SUFFIXES[tag]).replace(/&{3}$/, "&"));
      }
      if (this.eat("T")) return this.#withArguments(this.#remember(this.#parameter()));
      if (!this.text.startsWith("St", this.position) && this.eat("S"))
        return this.#withArguments(this.#substitution());
      if (/[\dNS]/.test(tag)) return this.#remember(this.#name());
      throw new UnknownForm();
    });
  }

  #withArguments(template: string): string {
    return this.peek() === "I" ? this.#remember(template + this.#arguments()) : template;
  }

  #substitution(): string {
    return known(STANDARD[this.peek()] ? STANDARD[this.take()] : this.#seen[this.#index(36)]);
  }

  #parameter(): string {
    return known(this.#parameters[this.#index(10)]);
  }

  #index(radix: number): number {
    const digits = this.takeWhile(/[0-9A-Z]/);
    this.expect("_");
    return digits ? parseInt(digits, radix) + 1 : 0;
  }

  #remember(name: string): string {
    this.#seen.push(name);
    return name;
  }
}
