// The instructions that the checker looks for or writes. One with a prefix is `prefix << 12 | n`.

export const Op = {
  unreachable: 0x00,
  block: 0x02,
  loop: 0x03,
  if: 0x04,
  else: 0x05,
  try: 0x06,
  catch: 0x07,
  end: 0x0b,
  br: 0x0c,
  brIf: 0x0d,
  brTable: 0x0e,
  return: 0x0f,
  call: 0x10,
  callIndirect: 0x11,
  returnCall: 0x12,
  returnCallIndirect: 0x13,
  callRef: 0x14,
  returnCallRef: 0x15,
  delegate: 0x18,
  catchAll: 0x19,
  drop: 0x1a,
  select: 0x1b,
  tryTable: 0x1f,
  localGet: 0x20,
  localSet: 0x21,
  localTee: 0x22,
  globalGet: 0x23,
  globalSet: 0x24,
  i32Load: 0x28,
  i64Load: 0x29,
  i32Load8U: 0x2d,
  i32Load16U: 0x2f,
  i32Store: 0x36,
  i32Store16: 0x3b,
  memoryGrow: 0x40,
  i32Const: 0x41,
  i64Const: 0x42,
  i32Eqz: 0x45,
  i32Eq: 0x46,
  i32Ne: 0x47,
  i32LtS: 0x48,
  i32LtU: 0x49,
  i32GtU: 0x4b,
  i32LeU: 0x4d,
  i32GeU: 0x4f,
  i64Eqz: 0x50,
  i32Clz: 0x67,
  i32Ctz: 0x68,
  i32Add: 0x6a,
  i32Sub: 0x6b,
  i32Mul: 0x6c,
  i32And: 0x71,
  i32Or: 0x72,
  i32Shl: 0x74,
  i32ShrU: 0x76,
  i32Rotl: 0x77,
  i64Ctz: 0x7a,
  i64Xor: 0x85,
  i64Shl: 0x86,
  i64ShrU: 0x88,
  i32WrapI64: 0xa7,
  i64ExtendI32U: 0xad,
  f64ConvertI64S: 0xb9,
  refFunc: 0xd2,
  brOnNull: 0xd5,
  brOnNonNull: 0xd6,
  memoryInit: 0xfc008,
  memoryCopy: 0xfc00a,
  memoryFill: 0xfc00b,
} as const;

export const EMPTY_BLOCK_TYPE = 0x40;
/** In a memory argument's alignment: the index of a memory follows. */
export const NAMES_MEMORY = 0x40;

export const isDirectCall = (code: number): boolean => code === Op.call || code === Op.returnCall;

export const isIndirectCall = (code: number): boolean =>
  code === Op.callIndirect ||
  code === Op.returnCallIndirect ||
  code === Op.callRef ||
  code === Op.returnCallRef;

export const isTailCall = (code: number): boolean =>
  code === Op.returnCall || code === Op.returnCallIndirect || code === Op.returnCallRef;

export const opensBlock = (code: number): boolean =>
  (code >= Op.block && code <= Op.if) || code === Op.try || code === Op.tryTable;

export const closesBlock = (code: number): boolean => code === Op.end || code === Op.delegate;

export const isBranch = (code: number): boolean =>
  (code >= Op.br && code <= Op.brTable) || code === Op.brOnNull || code === Op.brOnNonNull;

/** Whether it may be a call, a branch or the edge of a block. */
export const isControl = (code: number): boolean =>
  code < Op.localGet || code === Op.brOnNull || code === Op.brOnNonNull;

export const isVector = (code: number): boolean => code >> 12 === 0xfd;

/** `any_true`, and each shape's `all_true` and `bitmask`. */
export const isVectorTest = (code: number): boolean =>
  code === 0xfd053 || (code >= 0xfd063 && code <= 0xfd0c4 && [3, 4].includes(code & 0x1f));
