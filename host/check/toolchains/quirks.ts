// What the checker must know of the tools that made a module. Each toolchain's file gives the part
// that it recognises. A module may have come through several, and then their parts add up.

import type { Access } from "../decode/accesses.js";
import type { Program } from "../decode/program.js";
import type { Role } from "../roles.js";

/** Reads the 32-bit word at an address. */
export type Words = (address: number) => number;

/** The objects of a garbage collector that lives in linear memory. Each takes a block's address. */
export interface Collector {
  /** The bytes of the block that come before the object. */
  readonly headerSize: number;
  owns(word: Words, address: number): boolean;
  /** With its header. An object may have grown into its block's spare bytes. */
  sizeOf(word: Words, address: number): number;
  isPinned(word: Words, address: number): boolean;
  /** A JavaScript function that pins objects, and leaves it to a finalizer to unpin them. */
  readonly finalizedPinner: string;
}

/** Every list adds up. A number in one is a function's index, unless it says otherwise. */
export interface Quirks {
  /** Why the module must be left alone. */
  readonly refusals: readonly string[];
  readonly roleNames: readonly (readonly [Role, RegExp])[];
  /** Functions of a role that may be the program's own, whatever their names say. */
  readonly replaceable: readonly number[];
  /** Imports that make the memory larger. */
  readonly growers: readonly number[];
  /** Imports that end the program. */
  readonly exits: readonly number[];
  /** They run once, before the program does. What they hand to the host is meant to last. */
  readonly startUps: readonly number[];
  /** They keep a collector's object for the host. */
  readonly pins: readonly number[];
  /** Imports whose arguments are blocks that are meant to last. */
  readonly keepers: readonly number[];
  /** While they run, their locals may hold any of their blocks. */
  readonly lastingAllocators: readonly number[];
  /** All of their blocks belong to a collector. */
  readonly managedAllocators: readonly number[];
  /** They hold no pointer in a local, where the search for leaks cannot look. */
  readonly transparent: readonly number[];
  /** They keep pointers in locals even if they are not optimised. */
  readonly opaque: readonly number[];
  /** They work on the allocator's own bytes, and get no probes. */
  readonly unchecked: readonly number[];
  /** They find the end of a string several bytes at a time, and so read past it. */
  readonly searches: readonly number[];
  /** One bad call of these faults at many of their instructions. */
  readonly byteLoops: readonly number[];
  readonly accessors: readonly (readonly [number, Access])[];
  /** Globals: the stack pointer, the low end of the stack, and where a module's data was put. */
  readonly stackPointers: readonly number[];
  readonly stackEnds: readonly number[];
  readonly memoryBases: readonly number[];
  /** Exports that give the low end of the stack. */
  readonly stackEndExports: readonly string[];
  /** Addresses from which on the module may keep data, though no segment says so. */
  readonly dataStarts: readonly number[];
  /** Bytes that are added to each request before the allocator sees it. */
  readonly trailers: readonly number[];
  readonly collectors: readonly Collector[];
}

export type Toolchain = (program: Program) => Partial<Quirks>;

export function globalsNamed({ outline }: Program, pattern: RegExp): number[] {
  const index = outline.globalNamed(pattern);
  return index === undefined ? [] : [index];
}
