/// <reference lib="esnext.disposable" preserve="true" />
// The `linmem` entry. Everything named here is public, and stays working in later releases.

export {
  AllocationError,
  BoundsError,
  CastError,
  LayoutError,
  LinkingError,
  LinmemError,
  ModuleError,
  OwnershipError,
  StringError,
  ValueError,
} from "./errors.js";
export type { Attempt, ErrorDetails } from "./errors.js";

export { array, chars } from "./layout/arrays.js";
export { sliceOf, str, vecOf } from "./layout/descriptors.js";
export { aligned, anonymous, bits, padding } from "./layout/members.js";
export { cString, functionPointer, pointer, wasm64 } from "./layout/pointers.js";
export { constPointer, handle, mutPointer, mutString } from "./layout/passed-pointers.js";
export { withAlignment } from "./layout/realign.js";
export { struct, union } from "./layout/records.js";
export {
  bigEndian,
  bool,
  enumeration,
  f32,
  f64,
  i128,
  i16,
  i32,
  i64,
  i8,
  longDouble,
  opaque,
  u128,
  u16,
  u32,
  u64,
  u8,
  v128,
} from "./layout/scalars.js";
export { option, result, taggedUnion } from "./layout/tagged.js";
export type { SliceLayout, StrLayout, VecLayout } from "./layout/descriptors.js";
export type { Input, Placed, Value } from "./layout/infer.js";
export type {
  ArrayLayout,
  CharsLayout,
  EnumLayout,
  Field,
  Layout,
  Member,
  OpaqueLayout,
  PointerLayout,
  RecordLayout,
  ScalarLayout,
  Signature,
  StructLayout,
  TaggedLayout,
  UnionLayout,
  Variant,
} from "./layout/model.js";
export type { AccessPointer, Handle, HandleLayout } from "./layout/passed-pointers.js";
export type { RecordOptions } from "./layout/rules.js";
export type { TaggedOptions } from "./layout/tagged.js";

export {
  fromBytes,
  toBytes,
  transmute,
  tryFromBytes,
  tryTransmute,
} from "./memory/values/bytes.js";
export { castSlice, tryCastSlice } from "./memory/views/cast-slice.js";
export { deref } from "./memory/views/deref.js";
export { disableCodeGeneration } from "./memory/generation/generate.js";
export { onceCell } from "./memory/views/once-cell.js";
export { addressOf } from "./memory/place.js";
export { unchecked } from "./memory/views/unchecked.js";
export type { CStringOptions } from "./memory/text/c-string.js";
export type { OnceCell } from "./memory/views/once-cell.js";
export type { TextOptions } from "./memory/text/utf8.js";
export type { Cell, Owned, Slice, Str, View } from "./memory/views/view-types.js";

export { attach } from "./heap/attach.js";
export { diffBlocks } from "./heap/block.js";
export { SharedArena } from "./heap/shared-arena.js";
export type { Arena, ArenaMark, ArenaOptions } from "./heap/arena.js";
export type { AttachOptions } from "./heap/attach.js";
export type { Block, BlockDiff, Frame, HeapStats, LiveBlock } from "./heap/block.js";
export type { Callback, CallbackLayout } from "./heap/callback.js";
export type { Heap } from "./heap/heap.js";
export type { AdoptOptions } from "./heap/owning-region.js";
export type { AllocOptions, Region } from "./heap/region.js";
export type { Scope } from "./heap/scope.js";

export { bind } from "./calls/bind.js";
export { callback } from "./calls/callback.js";
export { library, signature } from "./calls/library.js";
export { inout, out, ownedString } from "./calls/signature.js";
export type { CallbackFunction, FunctionPointer, Pointer, Text } from "./calls/argument-types.js";
export type { Connect, FunctionSignature, Overrides } from "./calls/library-types.js";
export type { OutParameter, OwnedString } from "./calls/signature.js";

export { createSandbox } from "./sandbox/sandbox.js";
export { Color, Complex32, Point2D, Rect } from "./sandbox/shapes.js";
export type { SandboxExports } from "./sandbox/exports.js";
export type { Sandbox } from "./sandbox/sandbox.js";

export { readLayouts, verify } from "./on-demand.js";
export type { Layouts } from "./binary/layouts.js";
export type {
  Mismatch,
  SignatureReport,
  TypeReport,
  Unchecked,
  VerifyReport,
} from "./verify/report.js";
export type { VerifyOptions } from "./verify/verify.js";
