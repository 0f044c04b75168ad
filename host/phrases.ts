// How numbers and values are worded in messages.

/** An address as `0x1f40`. Anything that is not one is shown as it is. */
export function hex(address: number): string {
  return Number.isInteger(address) && address >= 0 ? `0x${address.toString(16)}` : show(address);
}

/** Bytes as `ff 00`. */
export function hexBytes(bytes: Iterable<number>): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join(" ");
}

/** `1 byte`, `2 bytes`. */
export function count(amount: number, noun: string, plural = `${noun}s`): string {
  return `${amount} ${amount === 1 ? noun : plural}`;
}

const MAX_SHOWN_TEXT = 40;

/** Any value, briefly. */
export function show(value: unknown): string {
  switch (typeof value) {
    case "string":
      return JSON.stringify(
        value.length > MAX_SHOWN_TEXT ? `${value.slice(0, MAX_SHOWN_TEXT)}…` : value,
      );
    case "bigint":
      return `${value}n`;
    case "function":
      return "a function";
    case "object":
      if (value === null) return "null";
      if (value instanceof Promise) return "a promise";
      return Array.isArray(value) ? `an array of ${value.length}` : "an object";
    default:
      return Object.is(value, -0) ? "-0" : String(value);
  }
}

/**
 * Text from a module, made safe to print: control characters, which could drive a terminal, and
 * those that reorder text are shown as escapes.
 */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu, (character) => {
    return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  });
}
