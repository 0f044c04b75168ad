// How the page words sizes, addresses and blocks.

import { count, printable } from "../phrases.js";
import type { MemoryRegion, SnapshotBlock } from "../snapshot/index.js";

const UNITS = ["B", "KiB", "MiB", "GiB"];

export const REGION_NAMES: Readonly<Record<MemoryRegion["kind"], string>> = {
  static: "static data",
  stack: "stack",
  arena: "arena",
};

export function formatSize(bytes: number): string {
  const step = Math.max(0, Math.min(UNITS.length - 1, Math.floor(Math.log2(bytes) / 10)));
  return `${step === 0 ? bytes : Number((bytes / 1024 ** step).toFixed(1))} ${UNITS[step]}`;
}

export function formatCount(amount: number, noun: string): string {
  return count(amount, noun).replace(/^\d+/, amount.toLocaleString("en"));
}

/** With its sign, and a true minus. */
export function signed(amount: number, format: (amount: number) => string): string {
  return (amount > 0 ? "+" : amount < 0 ? "−" : "") + format(Math.abs(amount));
}

export function hexDigits(value: number, width: number): string {
  return value.toString(16).padStart(width, "0");
}

export function blockName({ name, type, allocator, size }: SnapshotBlock): string {
  return printable(name ?? type ?? `${allocator}(${size})`);
}

/** Pairs of hex digits, with any spaces or commas between them. */
export function parseHexBytes(text: string): Uint8Array {
  const digits = text.replace(/0x|[\s,]/gi, "");
  if (!/^(?:[\da-f]{2})+$/i.test(digits))
    throw new Error(`"${text}" is not bytes in hex, such as "de ad be ef"`);
  return Uint8Array.from(digits.match(/../g)!, (pair) => parseInt(pair, 16));
}
