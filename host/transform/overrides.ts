// A transform sees a program before and after it is compiled, but types are known only in between,
// and the bindings are written later still. asc makes the objects that do that work by itself, so
// they are caught as they start. Their methods are then overridden on that one object, and any
// other program that the process compiles is left alone.

import type { Program } from "assemblyscript";
import { UnsupportedCompiler, brokenAssumption } from "./versions.js";

type Method = (...args: never[]) => unknown;
type Methods<Owner> = { [Name in keyof Owner as Owner[Name] extends Method ? Name : never]: 1 };

/** What `override` throws. `naming` adds the versions, which only a program knows. */
class MissingMethod extends Error {}

/** Does its work before the method starts, and may return a check of the method's result. */
type Preparation<Worker, Result> = (worker: Worker) => ((result: Result) => void) | void;

/**
 * Gives a function that registers what to do with the object that works on a program.
 * @param refuse Gives the method's result when the compiler proves unsupported on the way.
 */
export function onStart<Worker extends { readonly program: Program }, Result = unknown>(
  { prototype }: { readonly prototype: object },
  start: string,
  refuse?: (worker: Worker, error: UnsupportedCompiler) => Result,
): (program: Program, prepare: Preparation<Worker, Result>) => void {
  const preparations = new WeakMap<Program, Preparation<Worker, Result>[]>();
  const run = Reflect.get(prototype, start) as ((this: Worker) => Result) | undefined;

  function runPrepared(this: Worker): Result {
    try {
      return naming(this.program, () => {
        const checks = (preparations.get(this.program) ?? []).map((prepare) => prepare(this));
        const result = run!.call(this);
        for (const check of checks) if (check) check(result);
        return result;
      });
    } catch (error) {
      if (refuse && error instanceof UnsupportedCompiler) return refuse(this, error);
      throw error;
    }
  }

  if (run) Object.assign(prototype, { [start]: runPrepared });
  return (program, prepare) => {
    naming(program, () => methodOf(prototype, start));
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
  throw new MissingMethod(`it has no method ${name}()`);
}

function naming<T>(program: Program, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof MissingMethod ? brokenAssumption(program, error.message) : error;
  }
}
