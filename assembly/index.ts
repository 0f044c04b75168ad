/// <reference path="./decorators.d.ts" />

import "./repr/transform-check";

export { Arena } from "./alloc/arena";
export { Fill } from "./alloc/fill";
export { SharedArena } from "./alloc/shared-arena";
export { AllocStats, Measurement, Tracker } from "./alloc/tracker";
export { Vec } from "./alloc/vec";
export { InArena } from "./in-arena/index";

export { Cell, OnceCell } from "./repr/cell";
export { InlineArray, bytesOf } from "./repr/inline-array";
export { alignOf, offsetOf, sizeOf } from "./repr/layout";
export { FunctionPointer, Pointer } from "./repr/pointer";
export { Slice } from "./repr/slice";
export { allocStatic } from "./repr/static";
export {
  canTransmute,
  castSlice,
  fromBytes,
  toBytes,
  transmute,
  transmuteInto,
  tryCastSlice,
  tryFromBytes,
} from "./repr/transmute";

export { CStr, CString } from "./text/c-string";
export { CharArray } from "./text/char-array";
export { CowStr } from "./text/cow-str";
export { Case } from "./text/operand";
export { findNul, strlen } from "./text/scan";
export { Str } from "./text/str";
export { StrBuf } from "./text/str-buf";
export { StrEntry, StrMap } from "./text/str-map";
export { utf8Length } from "./text/utf8-encode";
export { findInvalidUtf8 } from "./text/utf8-validate";

export { Color, Complex32, Point2D, Rect } from "./shapes/index";
export {
  color_luminance,
  complex_magnitude,
  point_distance,
  rect_area,
  rect_perimeter,
} from "./shapes/index";
