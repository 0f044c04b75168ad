import type { Layout } from "./model.js";

/**
 * Remembers a function's answer for each type. Types share their parts, so a walk that follows
 * every path takes time exponential in their depth.
 */
export function oncePerType<T>(compute: (type: Layout) => T): (type: Layout) => T {
  const answers = new WeakMap<Layout, T>();
  return (type) => {
    if (!answers.has(type)) answers.set(type, compute(type));
    return answers.get(type) as T;
  };
}
