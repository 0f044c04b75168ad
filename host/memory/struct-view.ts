// The class of one struct's views. A view's state is private and its methods have symbols for
// keys, so every name is free to be a field.

import type { AnyRecord } from "../layout/model.js";
import type { FieldAccessor, ViewClass } from "./accessor.js";
import { codecOf, unknownField } from "./codec.js";
import { accessSource, generate } from "./generate.js";
import type { Lease, Place } from "./lease.js";
import { INSPECT, PLACE, Reference, inspectPlace } from "./place.js";

export function defineViewClass(type: AnyRecord, fields: readonly FieldAccessor[]): ViewClass {
  const View = generatedClass(type, fields) ?? closureClass(type, fields);
  // The class is not renamed: V8 would then allocate every view, which costs four times as much.
  Object.setPrototypeOf(View.prototype, viewBase);
  return View;
}

function read(view: Reference, lenient: boolean): unknown {
  const { lease, address, type } = view[PLACE]();
  return codecOf(type, lenient).load(lease.open(address).data, address);
}

/** What all views inherit. Only a name that is no field gets as far as the proxy. */
const viewBase = /* @__PURE__ */ (() => {
  const refuseUnknownFields = new Proxy(Object.create(Reference.prototype) as object, {
    set(_, name, __, view: Reference) {
      const known: string[] = [];
      for (const field in view) known.push(field);
      throw unknownField(view[PLACE]().type.name, String(name), known);
    },
  });
  return Object.create(refuseUnknownFields, {
    toJSON: {
      value(this: Reference) {
        return read(this, false);
      },
    },
    [INSPECT]: {
      value(this: Reference) {
        return inspectPlace(this[PLACE](), () => read(this, true));
      },
    },
  }) as object;
})();

function generatedClass(type: AnyRecord, fields: readonly FieldAccessor[]): ViewClass | undefined {
  const sources = fields.map(({ accessor }, index) => accessSource(accessor, index));
  // Names come from modules, so they never enter the source: the accessors are renamed afterwards.
  const accessors = sources.map(({ get, set }, index) => {
    const start = `const lease = this.#lease, address = this.#address + ${Number(fields[index]!.offset)};`;
    return `get field${index}() { ${start} ${get} },\nset field${index}(value) { ${start} ${set} }`;
  });
  const bindings = Object.assign(
    { PLACE, type },
    ...sources.map((source) => source.bindings),
  ) as Record<string, unknown>;
  const classes = generate<{ View: ViewClass; descriptors: PropertyDescriptorMap }>(
    bindings,
    `class View {
      #lease; #address;
      constructor(lease, address) { this.#lease = lease; this.#address = address; }
      [PLACE]() { return { lease: this.#lease, address: this.#address, type }; }
      static descriptors() { return Object.getOwnPropertyDescriptors({ ${accessors.join(",\n")} }); }
    }
    return { View, descriptors: View.descriptors() };`,
  );
  if (!classes) return undefined;
  fields.forEach(({ name }, index) => {
    Object.defineProperty(classes.View.prototype, name, classes.descriptors[`field${index}`]!);
  });
  return classes.View;
}

function closureClass(type: AnyRecord, fields: readonly FieldAccessor[]): ViewClass {
  return class View {
    readonly #place: Place;

    constructor(lease: Lease, address: number) {
      this.#place = { lease, address, type };
    }

    [PLACE](): Place {
      return this.#place;
    }

    static {
      for (const { name, offset, accessor } of fields) {
        const { get, set } = accessor;
        Object.defineProperty(this.prototype, name, {
          enumerable: true,
          get(this: View) {
            const { lease, address } = this.#place;
            return get(lease, address + offset);
          },
          set(this: View, value: unknown) {
            const { lease, address } = this.#place;
            set(lease, address + offset, value);
          },
        });
      }
    }
  };
}
