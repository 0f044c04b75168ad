// A transform sees a program before and after it is compiled, but types are known only in between,
// and the bindings are written later still. asc makes the objects that do that work by itself, so
// they are caught as they start. Their methods are then overridden on that one object, and any
// other program that the process compiles is left alone.

import type { Program } from "assemblyscript";

type Method = (...args: never[]) => unknown;
type Methods<Owner> = { [Name in keyof Owner as Owner[Name] extends Method ? Name : never]: 1 };

/** Gives a function that registers what to do with the object that works on a program. */
export function onStart<Worker extends { readonly program: Program }>(
  { prototype }: { readonly prototype: object },
  start: string,
): (program: Program, prepare: (worker: Worker) => void) => void {
  const preparations = new WeakMap<Program, ((worker: Worker) => void)[]>();
  const run = methodOf(prototype, start);
  Object.assign(prototype, {
    [start](this: Worker) {
      for (const prepare of preparations.get(this.program) ?? []) prepare(this);
      return run.call(this);
    },
  });
  return (program, prepare) => {
    preparations.set(program, [...(preparations.get(program) ?? []), prepare]);
  };
}

/** Replaces a method of one object. `replace` is handed the method as it was. */
export function override<Owner extends object, Name extends keyof Methods<Owner> & keyof Owner>(
  owner: Owner,
  name: Name,
  replace: (original: Owner[Name]) => Owner[Name],
): void {
  owner[name] = replace(methodOf(owner, String(name)).bind(owner) as Owner[Name]);
}

/** An object that passes for `original`, but for `changes`. */
export function variantOf<T extends object>(original: T, changes: Partial<T>): T {
  return Object.create(original, Object.getOwnPropertyDescriptors(changes)) as T;
}

function methodOf(owner: object, name: string): Method {
  const method: unknown = Reflect.get(owner, name);
  if (typeof method === "function") return method as Method;
  throw new Error(
    `linmem's transforms do not support this version of AssemblyScript: it has no ${name}()`,
  );
}
