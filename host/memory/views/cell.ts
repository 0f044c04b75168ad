import type { Accessor } from "./accessor.js";
import type { Lease, Place } from "../lease.js";
import { INSPECT, PLACE, Reference, inspectPlace } from "../place.js";
import { checkIsFunction } from "../values/refusals.js";

/** See `Cell`. */
export class ValueCell extends Reference {
  readonly #accessor: Accessor;
  readonly #lease: Lease;
  readonly #address: number;

  constructor(accessor: Accessor, lease: Lease, address: number) {
    super();
    this.#accessor = accessor;
    this.#lease = lease;
    this.#address = address;
  }

  get(): unknown {
    return this.#accessor.get(this.#lease, this.#address);
  }

  set(value: unknown): void {
    this.#accessor.set(this.#lease, this.#address, value);
  }

  update(change: (value: unknown) => unknown): unknown {
    checkIsFunction(change, "the argument of update");
    this.set(change(this.get()));
    return this.get();
  }

  toJSON(): unknown {
    return this.get();
  }

  [PLACE](): Place {
    return { lease: this.#lease, address: this.#address, type: this.#accessor.type };
  }

  [INSPECT](): unknown {
    return inspectPlace(this[PLACE](), () => ({ value: this.get() }));
  }
}
