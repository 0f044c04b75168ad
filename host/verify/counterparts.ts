// Which part of the module stands for which part of a definition, where one of the two was
// generated and its language could not keep the name or the type.

import { isRecord, type Field, type Layout } from "../layout/model.js";
import { isSameName } from "../layout/respelling.js";
import { startBit } from "../layout/rows.js";

/** For each expected field, the one with its name, or else one respelt that lies in its place. */
export function pairFields(
  expected: readonly Field[],
  actual: readonly Field[],
): Map<Field, Field> {
  const byName = new Map(actual.map((field) => [field.name, field]));
  const names = new Set(expected.map(({ name }) => name));
  const spare = actual.filter(({ name }) => !names.has(name));
  const pairs = new Map<Field, Field>();
  for (const field of expected) {
    let other = byName.get(field.name);
    if (!other) {
      const index = spare.findIndex(
        (each) => startBit(each) === startBit(field) && isSameName(each.name, field.name),
      );
      if (index >= 0) [other] = spare.splice(index, 1);
    }
    if (other) pairs.set(field, other);
  }
  return pairs;
}

/** C has no way to leave bytes unnamed. */
export function isSpeltPadding({ name, type }: Field): boolean {
  return /^padding(_\d+)?$/.test(name) && isByteArray(type);
}

/** Whether `standIn` is the struct of bytes that is generated for a type that a language lacks. */
export function standsInFor(standIn: Layout, type: Layout): boolean {
  const [field, other] = isRecord(standIn) ? standIn.fields : [];
  const isBytes = (each?: Field): boolean => each?.name === "bytes" && isByteArray(each.type);
  if (other || !isBytes(field) || field!.size !== type.size) return false;
  return isSameName(standIn.name, type.name) && !(isRecord(type) && type.fields.some(isBytes));
}

/**
 * The names among `available` that may be that of a definition, best first. Of several
 * definitions with one name, generated code numbers all but one.
 */
export function namesFor(
  name: string,
  available: ReadonlySet<string>,
  isShared: boolean,
): string[] {
  if (available.has(name) && !isShared) return [name];
  const others = [...available].filter(
    (each) =>
      each !== name && (isSameName(each, name) || (isShared && each.replace(/_\d+$/, "") === name)),
  );
  return available.has(name) ? [name, ...others] : others;
}

function isByteArray(type: Layout): boolean {
  return type.kind === "array" && type.element.name === "u8";
}
