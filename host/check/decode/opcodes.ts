// The instructions that the checker looks for or writes. wasmparser decodes them all.

export const Op = {
  block: 0x02,
  loop: 0x03,
  if: 0x04,
  else: 0x05,
  end: 0x0b,
  brIf: 0x0d,
  call: 0x10,
  callIndirect: 0x11,
  returnCall: 0x12,
  returnCallIndirect: 0x13,
  callRef: 0x14,
  returnCallRef: 0x15,
  drop: 0x1a,
  select: 0x1b,
  localGet: 0x20,
  localSet: 0x21,
  localTee: 0x22,
  globalGet: 0x23,
  globalSet: 0x24,
  i32Load: 0x28,
  i32Load8U: 0x2d,
  memoryGrow: 0x40,
  i32Const: 0x41,
  i64Const: 0x42,
  i32Eq: 0x46,
  i32LtS: 0x48,
  i32GeU: 0x4f,
  i64Eqz: 0x50,
  i32Add: 0x6a,
  i32Sub: 0x6b,
  i32And: 0x71,
  i64Xor: 0x85,
  i64Shl: 0x86,
  f64ConvertI64S: 0xb9,
  refFunc: 0xd2,
  memoryInit: 0xfc08,
  memoryCopy: 0xfc0a,
  memoryFill: 0xfc0b,
} as const;

export const isDirectCall = (code: number): boolean => code === Op.call || code === Op.returnCall;

export const isIndirectCall = (code: number): boolean =>
  code === Op.callIndirect ||
  code === Op.returnCallIndirect ||
  code === Op.callRef ||
  code === Op.returnCallRef;

export const isTailCall = (code: number): boolean =>
  code === Op.returnCall || code === Op.returnCallIndirect || code === Op.returnCallRef;
