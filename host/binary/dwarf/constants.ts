// The codes of DWARF 4 and 5 that linmem reads, from section 7 of the DWARF 5 standard.

export const Tag = {
  array: 0x01,
  class: 0x02,
  enumeration: 0x04,
  member: 0x0d,
  pointer: 0x0f,
  reference: 0x10,
  struct: 0x13,
  subroutine: 0x15,
  typedef: 0x16,
  union: 0x17,
  variant: 0x19,
  inheritance: 0x1c,
  inlinedCall: 0x1d,
  pointerToMember: 0x1f,
  subrange: 0x21,
  base: 0x24,
  const: 0x26,
  enumerator: 0x28,
  subprogram: 0x2e,
  variantPart: 0x33,
  volatile: 0x35,
  restrict: 0x37,
  namespace: 0x39,
  unspecified: 0x3b,
  rvalueReference: 0x42,
  templateAlias: 0x43,
  atomic: 0x47,
  immutable: 0x4b,
} as const;

/** Apart from the rest, since only a reader of variables wants these entries kept. */
export const VARIABLE_TAG = 0x34;

/** Likewise, for a reader of scopes. */
export const LEXICAL_BLOCK_TAG = 0x0b;
export const TYPE_ARGUMENT_TAG = 0x2f;

/** Likewise, for a reader of signatures. */
export const ParameterTag = { formal: 0x05, unspecified: 0x18 } as const;

export const Attribute = {
  location: 0x02,
  name: 0x03,
  byteSize: 0x0b,
  bitOffset: 0x0c,
  bitSize: 0x0d,
  lineTable: 0x10,
  lowAddress: 0x11,
  highAddress: 0x12,
  language: 0x13,
  discriminant: 0x15,
  discriminantValue: 0x16,
  directory: 0x1b,
  constValue: 0x1c,
  producer: 0x25,
  prototyped: 0x27,
  upperBound: 0x2f,
  abstractOrigin: 0x31,
  callingConvention: 0x36,
  count: 0x37,
  memberLocation: 0x38,
  file: 0x3a,
  line: 0x3b,
  declaration: 0x3c,
  encoding: 0x3e,
  external: 0x3f,
  frameBase: 0x40,
  specification: 0x47,
  type: 0x49,
  ranges: 0x55,
  callColumn: 0x57,
  callFile: 0x58,
  callLine: 0x59,
  signature: 0x69,
  dataBitOffset: 0x6b,
  enumClass: 0x6d,
  linkageName: 0x6e,
  stringOffsetsBase: 0x72,
  addressBase: 0x73,
  rangeListsBase: 0x74,
  splitFile: 0x76,
  alignment: 0x88,
  locationListsBase: 0x8c,
  vector: 0x2107,
  gnuSplitFile: 0x2130,
} as const;

export const Form = {
  addr: 0x01,
  block2: 0x03,
  block4: 0x04,
  data2: 0x05,
  data4: 0x06,
  data8: 0x07,
  string: 0x08,
  block: 0x09,
  block1: 0x0a,
  data1: 0x0b,
  flag: 0x0c,
  sdata: 0x0d,
  strp: 0x0e,
  udata: 0x0f,
  refAddr: 0x10,
  ref1: 0x11,
  ref2: 0x12,
  ref4: 0x13,
  ref8: 0x14,
  refUdata: 0x15,
  secOffset: 0x17,
  exprloc: 0x18,
  flagPresent: 0x19,
  strx: 0x1a,
  addrx: 0x1b,
  data16: 0x1e,
  lineStrp: 0x1f,
  refSig8: 0x20,
  implicitConst: 0x21,
  loclistx: 0x22,
  rnglistx: 0x23,
  strx1: 0x25,
  strx2: 0x26,
  strx3: 0x27,
  strx4: 0x28,
  addrx1: 0x29,
  addrx2: 0x2a,
  addrx3: 0x2b,
  addrx4: 0x2c,
  gnuAddressIndex: 0x1f01,
} as const;

export const Encoding = {
  boolean: 0x02,
  complex: 0x03,
  float: 0x04,
  signed: 0x05,
  signedChar: 0x06,
  unsigned: 0x07,
  unsignedChar: 0x08,
  utf: 0x10,
} as const;

export const PASS_BY_REFERENCE = 0x04;

export const RUST = 0x1c;
/** C++, its editions from 03 to 23, and Objective-C++. */
export const CPP: readonly number[] = [0x04, 0x19, 0x1a, 0x21, 0x2a, 0x2b, 0x3a, 0x11];
