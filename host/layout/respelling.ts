// How a name is written in a language that refuses it, and how to recognise it afterwards.

/** The names of Rust's generic types run to thousands of characters. */
const MAX_LENGTH = 64;

/** The forms to try for an ASCII identifier, best first. No language reserves the last. */
export function respellings(name: string): [string, string, string] {
  const joined = name.match(/\w+/g)?.join("_") ?? "unnamed";
  const word = joined.slice(0, MAX_LENGTH).replace(/^\d/, "_$&");
  return [word, `${word}_`, `x${word}`];
}

/** Whether generated code may have `written` for `name`. A form that was taken gets a number. */
export function isRespelling(written: string, name: string): boolean {
  const stem = written.replace(/_\d+$/, "");
  // Only names that a compiler keeps for itself need the last form.
  const forms = respellings(name).slice(0, name.startsWith("_") ? undefined : -1);
  return forms.some((form) => form === written || (form === stem && form !== name));
}

/** Whether two names may stand for one, each as its language spells it. */
export function isSameName(a: string, b: string): boolean {
  return a === b || isRespelling(a, b) || isRespelling(b, a);
}
