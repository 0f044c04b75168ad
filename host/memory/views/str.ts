import { u8 } from "../../layout/scalars.js";
import type { Lease, Place } from "../lease.js";
import { INSPECT, PLACE, Reference, bytesAt, inspectPlace } from "../place.js";
import { decodeUtf8, firstInvalidUtf8, type TextOptions } from "../text/utf8.js";
import { refuseAssignment } from "../values/refusals.js";
import type { Slice, Str } from "./view-types.js";
import { sliceAt } from "./views.js";

/** See `Str`. */
export class StrView extends Reference implements Str {
  readonly #lease: Lease;
  readonly #address: number;
  readonly #byteLength: number;

  constructor(lease: Lease, address: number, byteLength: number) {
    super();
    this.#lease = lease;
    this.#address = address;
    this.#byteLength = byteLength;
  }

  get byteLength(): number {
    return this.#byteLength;
  }

  set byteLength(_: number) {
    throw refuseAssignment("a string's byteLength", "use bytes.subslice or heap.str");
  }

  get bytes(): Slice<typeof u8> {
    this.#lease.open(this.#address);
    return sliceAt(u8, this.#lease, this.#address, this.byteLength);
  }

  isUtf8(): boolean {
    return firstInvalidUtf8(bytesAt(this[PLACE]())) < 0;
  }

  override toString(options?: TextOptions): string {
    const start = this.#address;
    return decodeUtf8(
      this.#lease.openTo("read", start, this.byteLength).u8,
      start,
      start + this.byteLength,
      options?.lossy ?? false,
    );
  }

  toJSON(): string {
    return this.toString();
  }

  [PLACE](): Place {
    return { lease: this.#lease, address: this.#address, type: u8, length: this.byteLength };
  }

  [INSPECT](): unknown {
    return inspectPlace(this[PLACE](), () => JSON.stringify(this.toString({ lossy: true })));
  }
}
