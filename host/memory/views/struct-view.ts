// The class of one struct's views. A view's state is private and its methods have symbols for
// keys, but for one that is no identifier, so every name in C is free to be a field.

import type { AnyRecord } from "../../layout/model.js";
import { fieldDescriptor } from "./access-closures.js";
import { accessSource } from "./access-source.js";
import type { FieldAccessor, Reach, ViewClass } from "./accessor.js";
import { codecOf } from "../values/codec.js";
import { generate } from "../generation/generate.js";
import { declareState, nextSlot } from "./state-slots.js";
import { NOTHING, type Lease, type Place } from "../lease.js";
import { INSPECT, PLACE, Reference, inspectPlace } from "../place.js";
import { unknownField } from "../values/refusals.js";
import { fixedSize } from "../values/values.js";

export function defineViewClass(
  type: AnyRecord,
  fields: readonly FieldAccessor[],
  reach: Reach,
): ViewClass {
  const View = generatedClass(type, fields, reach) ?? closureClass(type, fields);
  // The class is not renamed: V8 would then allocate every view, which costs four times as much.
  Object.setPrototypeOf(View.prototype, viewBase);
  return View;
}

function read(view: Reference, lenient: boolean): unknown {
  const { lease, address, type } = view[PLACE]();
  return codecOf(type, lenient).load(lease.openTo("read", address, fixedSize(type)).data, address);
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

function generatedClass(
  type: AnyRecord,
  fields: readonly FieldAccessor[],
  reach: Reach,
): ViewClass | undefined {
  const sources = fields.map(({ accessor, offset }, id) =>
    accessSource(accessor, reach, id, offset),
  );
  const ifUnchecked = (source: string): string => (reach === "unchecked" ? source : "");
  const start = `const lease = this.#lease, address = this.#address${ifUnchecked(", memory = this.#memory")};`;
  // Names come from modules, so they never enter the source: the accessors are renamed afterwards.
  const accessors = sources.map(({ get, set }, index) => {
    return `get field${index}() { ${start} ${get} },\nset field${index}(value) { ${start} ${set} }`;
  });
  const bindings = Object.assign(
    { NOTHING, PLACE, type },
    ...sources.map((source) => source.bindings),
  ) as Record<string, unknown>;
  const classes = generate<{ View: ViewClass; descriptors: PropertyDescriptorMap }>(
    bindings,
    `class View {
      #lease; #address; ${ifUnchecked("#memory;")}
      constructor(lease, address${ifUnchecked(", memory = lease.memory")}) {
        this.#lease = lease; this.#address = address; ${ifUnchecked("this.#memory = memory;")}
      }
      get "linmem:address"() { return this.#lease.window === NOTHING ? -1 : this.#address; }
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
  const { get: stateOf, set: setState } = nextSlot();
  class View {
    constructor(lease: Lease, address: number) {
      setState(this, { lease, address });
    }

    [PLACE](): Place {
      const { lease, address } = stateOf(this);
      return { lease, address, type };
    }
  }
  declareState(View.prototype);
  for (const field of fields)
    Object.defineProperty(View.prototype, field.name, fieldDescriptor(field, stateOf));
  return View;
}
