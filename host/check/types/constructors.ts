// Which of C++'s constructors run on an object.

import { Attribute, LEXICAL_BLOCK_TAG, ParameterTag, Tag } from "../../binary/dwarf/constants.js";
import type { Entry } from "../../binary/dwarf/entries.js";
import { originsOf, sourceNameOf } from "../../binary/dwarf/origins.js";
import { isRecordEntry } from "../../binary/dwarf/type-entries.js";

export function isThis(variable: Entry): boolean {
  return variable.tag === ParameterTag.formal && sourceNameOf(variable) === "this";
}

/** The inlined calls around an entry, innermost first. */
export function callsAround(entry: Entry): Entry[] {
  const calls: Entry[] = [];
  for (let scope = entry.parent; scope && scope.tag !== Tag.subprogram; scope = scope.parent)
    if (scope.tag !== LEXICAL_BLOCK_TAG) calls.push(scope);
  return calls;
}

/**
 * An optimiser may lose the `this` of a derived class's constructor and keep its base's. So the
 * constructors around one count too, as far as those that the object was allocated in.
 * @param calls A method whose `this` is the object, and then the calls that it is in.
 * @param running The calls that the allocation is in.
 */
export function classesConstructedBy(
  calls: readonly (Entry | undefined)[],
  running: readonly Entry[],
): Entry[] {
  const classes: Entry[] = [];
  for (const call of calls) {
    const type = call && classOf(call);
    if (!type || (classes.length > 0 && running.includes(call))) break;
    classes.push(type);
  }
  return classes;
}

/** A constructor is declared in its class, under the class's name less its template arguments. */
function classOf(routine: Entry): Entry | undefined {
  const { name, parent } = originsOf(routine).at(-1);
  if (!name || !parent || !isRecordEntry(parent)) return undefined;
  const owner = parent.target(Attribute.signature) ?? parent;
  return owner.name?.split("<")[0] === name.split("<")[0] ? owner : undefined;
}
