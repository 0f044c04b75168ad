import type { Layout } from "../../layout/model.js";
import type { Lease } from "../lease.js";

/**
 * What a class of views or slices may assume: nothing; that its address is aligned, and below 4 GiB;
 * or that, and also that its lease never ends.
 */
export type Reach = "anywhere" | "aligned" | "unchecked";

/** An index into a typed array is worked out in 32 bits. */
export const ALIGNED_LIMIT = 2 ** 32;

export type ViewClass = new (lease: Lease, address: number) => object;

/** How a view reaches one of its fields, or a slice one of its elements. */
export interface Accessor {
  readonly type: Layout;
  /** A view for a struct or array, and otherwise the value. */
  readonly get: (lease: Lease, address: number) => unknown;
  readonly set: (lease: Lease, address: number, value: unknown) => void;
  /** Whether it is a whole scalar at a multiple of its size, which a typed array can reach. */
  readonly direct?: boolean;
  /** Of a scalar that is a field: its name with its struct's, such as `Node.key`. */
  readonly field?: string | undefined;
  /** The class that `get` makes, for a struct or union. */
  readonly viewClass?: ViewClass;
}

export interface FieldAccessor {
  readonly name: string;
  readonly offset: number;
  readonly accessor: Accessor;
}
