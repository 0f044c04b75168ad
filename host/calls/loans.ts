// What a call borrows from its caller: values that the function may change, which are copied back
// when it returns, and JavaScript functions, which it may call until it ends.

export interface Loan {
  readonly value: object;
  /** The number that stands for the value in the call. */
  readonly address: number;
  /** Runs if the function returns. */
  readonly settle?: () => void;
  /** Runs however it ends. */
  readonly end?: () => void;
}

/** Those of one bound function. A call that re-enters goes on above its caller. */
export class Loans {
  readonly #all: Loan[] = [];
  #first = 0;

  /** Starts a call, and gives the mark to pass when it returns and when it ends. */
  open(): number {
    return (this.#first = this.#all.length);
  }

  add(loan: Loan): number {
    this.#all.push(loan);
    return loan.address;
  }

  /** Among those of the call whose arguments are being passed. */
  find<T>(value: T, matches: (lent: object, value: T) => boolean): Loan | undefined {
    for (let index = this.#first; index < this.#all.length; index++)
      if (matches(this.#all[index]!.value, value)) return this.#all[index];
    return undefined;
  }

  settle(mark: number): void {
    for (let index = mark; index < this.#all.length; index++) this.#all[index]!.settle?.();
  }

  close(mark: number): void {
    while (this.#all.length > mark) this.#all.pop()!.end?.();
  }
}
