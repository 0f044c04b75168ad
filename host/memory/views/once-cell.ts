import { ValueError } from "../../errors.js";
import type { Input, Placed, Value } from "../../layout/infer.js";
import type { Layout } from "../../layout/model.js";
import type { option } from "../../layout/tagged.js";
import { ValueCell } from "./cell.js";
import type { Place } from "../lease.js";
import { INSPECT, PLACE, Reference, inspectPlace, placeOf } from "../place.js";
import type { Cell } from "./view-types.js";

type OptionLayout<T extends Layout> = ReturnType<typeof option<T>>;

/** A value in linear memory that can be set once. It is not atomic. */
export interface OnceCell<T extends Layout> extends Placed<OptionLayout<T>> {
  /** A copy of the value, or `undefined` while there is none. */
  get(): Value<T> | undefined;
  /** False, with the first value kept, if the cell is already set. */
  set(value: Input<T>): boolean;
}

/**
 * Makes a cell of `option(T)` write-once. It has the bytes of AssemblyScript's `OnceCell<T>`, and
 * stands for the given cell in `addressOf`, `heap.free` and `using`.
 * @example const port = onceCell(heap.alloc(option(u16)));
 */
export function onceCell<T extends Layout>(cell: Cell<OptionLayout<T>>): OnceCell<T> & Disposable {
  const { type, length } = placeOf(cell);
  if (cell instanceof ValueCell && isOption(type))
    return new OptionCell(cell) as OnceCell<T> & Disposable;
  const given = length === undefined ? type.name : `a slice of ${type.name}`;
  throw new ValueError("INVALID_VALUE", `onceCell takes a cell of option(T), not ${given}`, {
    type: type.name,
  });
}

/** By shape, since a layout may have come from JSON or from generated definitions. */
function isOption(type: Layout): boolean {
  if (type.kind !== "tagged") return false;
  const variants = type.variants.map(
    ({ name, fields }) => `${name}(${fields.map((field) => field.name).join()})`,
  );
  return variants.join() === "None(),Some(value)";
}

class OptionCell extends Reference {
  readonly #cell: ValueCell;

  constructor(cell: ValueCell) {
    super();
    this.#cell = cell;
  }

  get(): unknown {
    return this.#read().value;
  }

  set(value: unknown): boolean {
    if (this.#read().tag === "Some") return false;
    this.#cell.set({ tag: "Some", value });
    return true;
  }

  toJSON(): unknown {
    return this.get();
  }

  [PLACE](): Place {
    return this.#cell[PLACE]();
  }

  [INSPECT](): unknown {
    return inspectPlace(this[PLACE](), () => ({ value: this.get() }));
  }

  #read(): { tag: "None" | "Some"; value?: unknown } {
    return this.#cell.get() as { tag: "None" | "Some" };
  }
}
