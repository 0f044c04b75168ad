/** Thrown where a name is not in a form that is understood. The name then stays as it is. */
export class UnknownForm extends Error {}

/** Back references let a short name stand for an enormous one, or for itself. */
const MAX_DEPTH = 200;
const MAX_STEPS = 20_000;
const MAX_LENGTH = 100_000;

/** A position in a mangled name. */
export class Cursor {
  #depth = 0;
  #steps = 0;

  constructor(
    readonly text: string,
    public position = 0,
  ) {}

  get done(): boolean {
    return this.position >= this.text.length;
  }

  peek(): string {
    return this.text.charAt(this.position);
  }

  take(length = 1): string {
    if (length > this.text.length - this.position) throw new UnknownForm();
    return this.text.slice(this.position, (this.position += length));
  }

  /** Passes over `prefix`, if it comes next. */
  eat(prefix: string): boolean {
    const found = this.text.startsWith(prefix, this.position);
    if (found) this.position += prefix.length;
    return found;
  }

  /** Takes the characters that match, which may be none. */
  takeWhile(pattern: RegExp): string {
    const start = this.position;
    while (pattern.test(this.peek())) this.position++;
    return this.text.slice(start, this.position);
  }

  expect(prefix: string): void {
    if (!this.eat(prefix)) throw new UnknownForm();
  }

  /** Items up to the `E` that ends a list in both C++ and Rust. */
  list(item: () => string): string[] {
    const items: string[] = [];
    while (!this.eat("E")) items.push(this.nested(item));
    return items;
  }

  /** Reads a part that may hold others, within the limits. */
  nested(read: () => string): string {
    if (++this.#depth > MAX_DEPTH || ++this.#steps > MAX_STEPS) throw new UnknownForm();
    const text = read();
    if (text.length > MAX_LENGTH) throw new UnknownForm();
    this.#depth--;
    return text;
  }
}

export function known<T>(value: T | undefined): T {
  if (value === undefined) throw new UnknownForm();
  return value;
}
