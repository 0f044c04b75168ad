// Tagged unions, as Rust lays out an enum with fields.
//
//   #[repr(C)], #[repr(C, u8)]           #[repr(u8)]
//   struct { tag; union { A; B } }       union { struct { tag; A's fields }; struct { tag; B's… } }

import { show } from "../phrases.js";
import { namedFields } from "./fields.js";
import { invalidLayout } from "./limits.js";
import { toMember } from "./members.js";
import {
  isLayout,
  type AnyRecord,
  type Layout,
  type Members,
  type ScalarLayout,
  type TaggedLayout,
} from "./model.js";
import { readOnly } from "./read-only.js";
import { defineRecord, listMembers, type NamedMember } from "./records.js";
import { enumeration, i32, isInteger, u32 } from "./scalars.js";

export interface TaggedOptions<Names extends string = string> {
  /**
   * What stands in Rust's `#[repr(…)]`: `"C"` (the default), an integer type such as `u8`, or
   * both, as `["C", u8]`.
   */
  readonly repr?:
    "C" | ScalarLayout<number | bigint> | readonly ["C", ScalarLayout<number | bigint>];
  /** Explicit tag values. Any other variant has the value of the one before it, plus one. */
  readonly discriminants?: Readonly<Partial<Record<Names, number | bigint>>>;
  /** `#[repr(align(n))]`. */
  readonly align?: number;
}

/**
 * A tagged union. It reads as a discriminated union, with the variant's name in `tag`.
 * @example
 * const Shape = taggedUnion("Shape", { Empty: {}, Circle: { radius: f32 } }, { repr: u8 });
 * toBytes(Shape, { tag: "Circle", radius: 2 });
 */
export function taggedUnion<Cases extends Readonly<Record<string, Members>>>(
  name: string,
  cases: Cases,
  options: TaggedOptions<NoInfer<keyof Cases & string>> = {},
): TaggedLayout<Cases> {
  const { repr = "C", discriminants, align, ...unknown } = options;
  const [misspelt] = Object.keys(unknown);
  if (misspelt)
    throw invalidLayout(`${name}: "${misspelt}" is not one of repr, discriminants and align`);
  const names = variantNames(name, cases);
  const numbers = numberVariants(name, names, discriminants ?? {});
  const tagInVariants = isLayout(repr);
  const tagType = tagTypeOf(name, repr, Object.values(numbers));
  const { values } = enumeration(name, tagType, numbers);
  const tag: NamedMember = ["tag", toMember(tagType, `the tag of ${name}`)];

  const bodies = Object.entries(cases).map(([variant, members]) => {
    const label = `${name}.${variant}`;
    const fields = listMembers(label, members);
    const body = defineRecord("struct", label, tagInVariants ? [tag, ...fields] : fields, {});
    if (!tagInVariants && namedFields(body.fields).some((field) => field.name === "tag")) {
      throw invalidLayout(`${label} has two fields named tag`);
    }
    return body;
  });
  const payload = defineRecord("union", name, bodies.map(asMember), {
    align: tagInVariants ? align : 1,
  });
  const whole = tagInVariants
    ? payload
    : defineRecord("struct", name, [tag, asMember(payload, 0)], { align });
  const base = whole.fields.at(-1)!.offset;

  const variants = bodies.map((body, index) => ({
    name: names[index]!,
    discriminant: values[names[index]!]!,
    fields: body.fields
      .slice(tagInVariants ? 1 : 0)
      .map((field) => ({ ...field, offset: base + field.offset })),
  }));
  const tagField = { name: "tag", type: tagType, offset: 0, size: tagType.size };
  const { size } = whole;
  return readOnly({ kind: "tagged", name, size, align: whole.align, tag: tagField, variants });
}

type NoFields = Record<never, never>;

/** `#[repr(C)] enum { None, Some(T) }`. Rust's own `Option` has no stable layout. */
export function option<T extends Layout>(
  value: T,
  options?: TaggedOptions<"None" | "Some">,
): TaggedLayout<{ None: NoFields; Some: { value: T } }> {
  return taggedUnion(`Option<${value?.name}>`, { None: {}, Some: { value } }, options);
}

/** `#[repr(C)] enum { Ok(T), Err(E) }`. Rust's own `Result` has no stable layout. */
export function result<T extends Layout, E extends Layout>(
  value: T,
  error: E,
  options?: TaggedOptions<"Ok" | "Err">,
): TaggedLayout<{ Ok: { value: T }; Err: { error: E } }> {
  return taggedUnion(
    `Result<${value?.name}, ${error?.name}>`,
    { Ok: { value }, Err: { error } },
    options,
  );
}

function variantNames(name: string, cases: object): string[] {
  if (typeof name !== "string") throw invalidLayout(`a type's name comes first, not ${show(name)}`);
  const names = Object.keys(cases ?? {});
  if (names.length === 0) throw invalidLayout(`${name} needs at least one variant`);
  // JavaScript lists keys like "0" first, which would renumber the variants.
  const numeric = names.find((key) => /^\d*$/.test(key));
  if (numeric === undefined) return names;
  throw invalidLayout(`${name} cannot have a variant named "${numeric}"`);
}

/** Plain `#[repr(C)]` has C's enum as its tag, which is signed only if a value is negative. */
function tagTypeOf(
  name: string,
  repr: unknown,
  values: readonly (number | bigint)[],
): ScalarLayout<number | bigint> {
  if (repr === "C") return values.some((value) => value < 0) ? i32 : u32;
  const type: unknown = Array.isArray(repr) && repr[0] === "C" ? repr[1] : repr;
  if (isLayout(type) && isInteger(type)) return type;
  throw invalidLayout(
    `the repr of ${name} is "C", an integer type such as u8, or ["C", u8], not ${show(repr)}`,
  );
}

function asMember(record: AnyRecord, index: number): NamedMember {
  return [`member${index}`, toMember(record, record.name)];
}

function numberVariants(
  name: string,
  variants: readonly string[],
  explicit: Readonly<Partial<Record<string, number | bigint>>>,
): Record<string, number | bigint> {
  const unknown = Object.keys(explicit).find((key) => !variants.includes(key));
  if (unknown) throw invalidLayout(`${name} has no variant ${unknown} to give a discriminant`);
  const taken = new Set<string>();
  let next: number | bigint = 0;
  const entries = variants.map((variant): [string, number | bigint] => {
    const value = (Object.hasOwn(explicit, variant) ? explicit[variant] : undefined) ?? next;
    if (taken.has(String(value)))
      throw invalidLayout(`${name} uses the discriminant ${value} twice`);
    taken.add(String(value));
    next = typeof value === "bigint" ? value + 1n : value + 1;
    return [variant, value];
  });
  return Object.fromEntries(entries);
}
