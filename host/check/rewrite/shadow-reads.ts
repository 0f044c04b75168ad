// The three ways in which rewritten code gets a window of the shadow: see `Plan.shadowRoute`.

import { ValueType } from "../../binary/imports.js";
import { NAMES_MEMORY, Op } from "../decode/opcodes.js";
import { BITS } from "../frames/memory-map.js";
import { SHADOW_MEMORY } from "./additions.js";
import type { FunctionWriter } from "./function-writer.js";

/**
 * Leaves the shadow's bits from `address + offset` on, as an i64.
 * @param address A local.
 * @param offset A multiple of 8, so that it changes only which byte of the shadow is read.
 */
export function readWindow(writer: FunctionWriter, address: number, offset: number): void {
  const { out, plan } = writer;
  if (plan.shadowRoute === "call") {
    out.sum(address, offset);
    writer.call("window");
  } else if (plan.shadowRoute === "memory") {
    out.op(Op.localGet, address).i32(3).op(Op.i32ShrU);
    out.byte(Op.i64Load).byte(NAMES_MEMORY).uleb(SHADOW_MEMORY);
    out.uleb(BITS + (offset >>> 3));
    dropBitsBefore(writer, address);
  } else {
    out.sum(address, offset);
    writer.get("copyCovers").op(Op.i32LtU);
    writer.ifLikely(ValueType.i64);
    out.sum(address, offset).i32(3).op(Op.i32ShrU);
    writer.get("copyAddress").op(Op.i32Add).byte(Op.i64Load).byte(0).uleb(0);
    dropBitsBefore(writer, address);
    out.op(Op.else).sum(address, offset);
    writer.call("window").op(Op.end);
  }
}

function dropBitsBefore({ out }: FunctionWriter, address: number): void {
  out.op(Op.localGet, address).i32(7).op(Op.i32And).op(Op.i64ExtendI32U).op(Op.i64ShrU);
}
