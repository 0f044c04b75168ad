// WebAssembly ignores an extra argument. Emscripten's debug builds put a wrapper round each export
// that aborts the whole module on one, and the wrapper's `length` does not say how many it takes.
// An abort starts by calling the Module's `onAbort`, so a throw from there leaves the module alive.

const COMPLAINT = /called with \d+ args but expects (\d+)/;
/** Stops an abort. It never leaves this file. */
const INTERCEPTED = /* @__PURE__ */ new Error();

export function isAssertingWrapper(action: CallableFunction): boolean {
  return Function.prototype.toString.call(action).includes(" args but expects ");
}

/** What a wrapper said of a call that it refused, before the export ran. */
export interface Refusal {
  readonly expected: number;
  /** True if `module` was not the wrapper's own, or was built to ignore `onAbort`. */
  readonly hasAborted: boolean;
}

/** The wrapper, with `refused` to take over a call that has too many arguments. */
export function withoutAbort<A, R>(
  module: object,
  wrapper: (...args: A[]) => R,
  refused: (refusal: Refusal, args: A[]) => R,
): (...args: A[]) => R {
  let accepted = 0;
  return (...args) => {
    if (args.length <= accepted) return wrapper(...args);
    let complaint: RegExpExecArray | null = null;
    const restore = interceptAbort(module, (what) => !!(complaint = COMPLAINT.exec(what)));
    let refusal: Refusal;
    try {
      const result = wrapper(...args);
      accepted = args.length;
      return result;
    } catch (error) {
      const hasAborted = error !== INTERCEPTED;
      if (error instanceof WebAssembly.RuntimeError) complaint = COMPLAINT.exec(error.message);
      if (!complaint) throw error;
      refusal = { expected: Number(complaint[1]), hasAborted };
    } finally {
      restore();
    }
    return refused(refusal, args);
  };
}

/** Gives the function that puts the module's own `onAbort` back. */
function interceptAbort(module: object, shouldStop: (what: string) => boolean): () => void {
  const own = Object.getOwnPropertyDescriptor(module, "onAbort");
  const value = (what: unknown): void => {
    if (shouldStop(String(what))) throw INTERCEPTED;
    (own?.value as ((what: unknown) => void) | undefined)?.call(module, what);
  };
  Reflect.defineProperty(module, "onAbort", { value, configurable: true, writable: true });
  return () => {
    if (own) Reflect.defineProperty(module, "onAbort", own);
    else Reflect.deleteProperty(module, "onAbort");
  };
}
