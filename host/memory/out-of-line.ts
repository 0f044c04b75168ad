/**
 * The same function, for what seldom runs. V8 inlines only so much into a loop, and would spend that
 * on the rare case. It cannot enter a proxy.
 */
export function outOfLine<F extends (...args: never[]) => unknown>(action: F): F {
  return new Proxy(action, {});
}
