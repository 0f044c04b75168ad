import { Case, copyText, hashOf, matchStart, storedSizeOf } from "./operand";
import { Str } from "./str";

/** A key and its value. As a text argument it is the key: `Str.of(entry)`. */
@final
export class StrEntry<V> {
  /** Another entry whose key has the same hash. */
  __next: StrEntry<V> | null = null;

  constructor(
    private readonly key: StaticArray<u8>,
    public value: V,
  ) {}

  get address(): usize {
    return changetype<usize>(this.key);
  }

  get byteLength(): usize {
    return <usize>this.key.length;
  }
}

/**
 * A map that keeps its own copy of each key, and is searched with any text without allocating.
 * The collector frees it.
 *
 * @example
 * const limits = new StrMap<i32>(Case.IgnoreAscii).set("Content-Length", 20);
 * const entry = limits.find(header.name);
 */
@final
export class StrMap<V> {
  private readonly chains: Map<u32, StrEntry<V>> = new Map<u32, StrEntry<V>>();
  private count: i32 = 0;

  constructor(private readonly mode: Case = Case.Exact) {}

  get size(): i32 {
    return this.count;
  }

  find<T>(key: T): StrEntry<V> | null {
    return this.findIn<T>(this.chainOf(this.hash<T>(key)), key);
  }

  has<T>(key: T): bool {
    return this.find<T>(key) != null;
  }

  /** Aborts, naming the key, if it is absent. */
  get<T>(key: T): V {
    const entry = this.find<T>(key);
    if (entry) return entry.value;
    if (isString<T>()) throw new Error(`the map has no key "${changetype<string>(key)}"`);
    else throw new Error(`the map has no key "${Str.of<T>(key).toStringLossy()}"`);
  }

  /** Copies the key only if it is new, so a key keeps the case that it was first given in. */
  set<T>(key: T, value: V): StrMap<V> {
    const hash = this.hash<T>(key);
    const chain = this.chainOf(hash);
    const known = this.findIn<T>(chain, key);
    if (known) {
      known.value = value;
      return this;
    }
    const bytes = new StaticArray<u8>(<i32>storedSizeOf<T>(changetype<usize>(key)));
    copyText<T>(changetype<usize>(key), changetype<usize>(bytes));
    const entry = new StrEntry<V>(bytes, value);
    entry.__next = chain;
    this.chains.set(hash, entry);
    this.count++;
    return this;
  }

  /** Whether the key was there. */
  delete<T>(key: T): bool {
    const hash = this.hash<T>(key);
    const chain = this.chainOf(hash);
    const entry = this.findIn<T>(chain, key);
    if (!entry) return false;
    const next = entry.__next;
    if (entry != chain) {
      let previous = chain!;
      while (previous.__next != entry) previous = previous.__next!;
      previous.__next = next;
    } else if (next) this.chains.set(hash, next);
    else this.chains.delete(hash);
    this.count--;
    return true;
  }

  clear(): void {
    this.chains.clear();
    this.count = 0;
  }

  /** A new array, in no promised order. */
  entries(): StrEntry<V>[] {
    const entries = this.chains.values();
    for (let i = 0; i < entries.length; i++) {
      const next = entries[i].__next;
      if (next) entries.push(next);
    }
    return entries;
  }

  private hash<T>(key: T): u32 {
    return hashOf<T>(changetype<usize>(key), this.mode);
  }

  private chainOf(hash: u32): StrEntry<V> | null {
    return this.chains.has(hash) ? this.chains.get(hash) : null;
  }

  private findIn<T>(entry: StrEntry<V> | null, key: T): StrEntry<V> | null {
    while (entry) {
      const size = entry.byteLength;
      const matched = matchStart<T>(entry.address, size, changetype<usize>(key), this.mode);
      if (matched == <isize>size) return entry;
      entry = entry.__next;
    }
    return null;
  }
}
