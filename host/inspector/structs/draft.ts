// The struct that the user is composing. It outlives the page that shows it.

import { computed, effect, signal } from "@preact/signals";
import { messageOf } from "../../errors.js";
import { Color, Complex32, Point2D, Rect, array, bool, cString, chars } from "../../index.js";
import { f32, f64, i16, i32, i64, i8, pointer, struct, u16, u32, u64, u8 } from "../../index.js";
import type { Layout, StructLayout } from "../../index.js";
import { displayName } from "../../layout/pointers.js";
import { smallerOrder } from "../../layout/reorder.js";
import { composed } from "../state/session.js";

const SCALARS = [bool, u8, i8, u16, i16, u32, i32, u64, i64, f32, f64];
const OTHERS = [pointer(), cString, Point2D, Rect, Color, Complex32];
/** `char` is a byte of text, so its length makes `chars`. */
export const TYPES = new Map<string, Layout>([
  ...[...SCALARS, ...OTHERS].map((type) => [displayName(type), type] as const),
  ["char", chars(1)],
]);
const MAX_LENGTH = 256;

export interface DraftField {
  readonly id: number;
  readonly name: string;
  readonly type: string;
  /** Empty unless it is an array. */
  readonly length: string;
}

let lastId = 0;
const field = (name: string, type: string, length = ""): DraftField => {
  return { id: ++lastId, name, type, length };
};

export const name = signal("Particle");
export const packed = signal(false);
export const fields = signal<readonly DraftField[]>([
  field("alive", "bool"),
  field("mass", "f64"),
  field("kind", "u16"),
  field("speed", "f32"),
  field("tag", "char", "3"),
]);

export const outcome = computed((): { type?: StructLayout; problem?: string } => {
  try {
    return { type: build() };
  } catch (error) {
    return { problem: messageOf(error) };
  }
});
effect(() => void (composed.value = outcome.value.type));

function build(): StructLayout {
  const names = fields.value.map((each) => each.name);
  const wrong = [name.value, ...names].find((each) => !/^[A-Za-z_]\w*$/.test(each));
  const repeated = names.find((each, index) => names.indexOf(each) < index);
  if (wrong !== undefined) throw new Error(`"${wrong}" is not a name that C accepts`);
  if (repeated) throw new Error(`two fields are named ${repeated}`);
  if (names.length === 0) throw new Error("a struct needs a field");
  const members = Object.fromEntries(fields.value.map((each) => [each.name, typeOf(each)]));
  return struct(name.value, members, { packed: packed.value });
}

function typeOf({ name, type, length }: DraftField): Layout {
  if (length === "") return TYPES.get(type)!;
  const count = Number(length);
  if (!Number.isInteger(count) || count < 1 || count > MAX_LENGTH)
    throw new Error(`the length of ${name} must be 1 to ${MAX_LENGTH}, not "${length}"`);
  return type === "char" ? chars(count) : array(TYPES.get(type)!, count);
}

export function addField(): void {
  fields.value = [...fields.value, field(`field${lastId + 1}`, "u32")];
}

export function changeField(index: number, change: Partial<DraftField>): void {
  fields.value = fields.value.with(index, { ...fields.value[index]!, ...change });
}

export function removeField(index: number): void {
  fields.value = fields.value.toSpliced(index, 1);
}

export function moveField(from: number, to: number): void {
  if (to >= 0) fields.value = fields.value.toSpliced(from, 1).toSpliced(to, 0, fields.value[from]!);
}

export function takeSmallestOrder(): void {
  const order = smallerOrder(outcome.value.type!)!.fields;
  fields.value = order.map((placed) => fields.value.find((each) => each.name === placed.name)!);
}
