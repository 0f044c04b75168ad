// Names and text from a module are untrusted. They reach the output only through this file.

import { respellings } from "../layout/respelling.js";
import { printable } from "../phrases.js";

/** Which names a language takes in one position, and what it makes of the others. */
export interface Spelling {
  accepts(name: string): boolean;
  escape(name: string): string;
}

const IDENTIFIER = /^[A-Za-z_]\w*$/;

/** ASCII identifiers, apart from the `reserved` words and those that match `pattern`. */
export function identifiers(reserved: string, pattern?: RegExp): Spelling {
  const words = new Set(reserved.split(/\s+/));
  const accepts = (name: string): boolean =>
    IDENTIFIER.test(name) && !words.has(name) && !pattern?.test(name);
  return {
    accepts,
    escape(name) {
      const forms = respellings(name);
      return forms.find(accepts) ?? forms[2];
    },
  };
}

/** Hands out names that are legal and unique. */
export class Scope {
  readonly #taken = new Set<string>();
  readonly #lastNumbers = new Map<string, number>();
  readonly #expected: ReadonlySet<string>;

  /** No escaped or invented name takes the place of an `expected` one. */
  constructor(
    private readonly spelling: Spelling,
    expected: Iterable<string> = [],
  ) {
    this.#expected = new Set(expected);
  }

  has(name: string): boolean {
    return this.#taken.has(name);
  }

  /** The name itself, where that is legal and free. */
  take(name: string): string {
    if (!this.spelling.accepts(name) || this.has(name)) return this.invent(name);
    this.#taken.add(name);
    return name;
  }

  invent(hint: string): string {
    const stem = this.spelling.accepts(hint) ? hint : this.spelling.escape(hint);
    let name = stem;
    let number = this.#lastNumbers.get(stem) ?? 1;
    while (this.has(name) || this.#expected.has(name)) name = `${stem}_${++number}`;
    this.#lastNumbers.set(stem, number);
    this.#taken.add(name);
    return name;
  }
}

/** A JavaScript string literal. */
export function quote(text: string): string {
  return printable(JSON.stringify(text));
}

/** A key in an object literal. Unless it is computed, `__proto__` sets the prototype. */
export function propertyKey(name: string): string {
  if (name === "__proto__") return `[${quote(name)}]`;
  return IDENTIFIER.test(name) ? name : quote(name);
}

/** The text must open with words of ours: at the start, a module's could be a directive. */
export function lineComment(text: string): string {
  return `// ${printable(text)}`;
}

/** For C, where a backslash at the end of a line comment would swallow the next line. */
export function blockComment(text: string): string {
  return `/* ${printable(text).replace(/\*(?=\/)|\/(?=\*)/g, "$& ")} */`;
}
