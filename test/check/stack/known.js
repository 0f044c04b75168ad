// The faults of the stack corpus that are missed at -O0 -g. `../pins.js` describes the groups.

import { byVersion } from "../pins.js";

const BY_EVERY_COMPILER = [
  {
    reason: "The code for a constant index past the end is the code for the next variable.",
    names: ["constant_index_past_the_end"],
  },
  {
    reason: "DWARF gives no size for a constant alloca, or for a struct that is passed by value.",
    names: [
      "struct_passed_by_value",
      "constant_alloca_indexed_past_the_end",
      "strcpy_into_the_next_constant_alloca",
    ],
  },
  {
    reason: "The wider access lands in the next variable, whose address is taken too.",
    names: ["struct_cast_to_a_larger_one", "out_parameter_of_a_narrower_type"],
  },
  {
    reason: "A pointer to the start of a static array may be the end of the one before it.",
    names: ["global_read_before_the_start"],
  },
  {
    reason: "The library's optimised copy runs into the string itself, which then frees garbage.",
    gives: "invalid-free at line 58",
    names: ["string_copied_into_a_short_array"],
  },
];

const AFTER_ANOTHER = "The array follows another, whose end a callee's pointer to it may be.";

const BY_LLVM_14 = [
  { reason: AFTER_ANOTHER, names: ["trim_of_only_spaces"] },
  {
    reason: "The finding names the neighbour that was hit.",
    gives: "the variable mark",
    names: ["array_captured_by_a_lambda"],
  },
];

const BY_CURRENT_LLVM = [
  { reason: AFTER_ANOTHER, names: ["array_captured_by_a_lambda"] },
  {
    reason: "clang leaves this array out of DWARF.",
    gives: "no variable",
    names: ["sprintf_into_a_vla_with_no_room_for_the_nul"],
  },
];

export function missesOf(compiler) {
  const versions = compiler.startsWith("emcc")
    ? { 3.1: BY_LLVM_14, 4: BY_CURRENT_LLVM }
    : { 14: BY_LLVM_14, 22: BY_CURRENT_LLVM };
  return [...BY_EVERY_COMPILER, ...byVersion(compiler, versions)];
}

export const ADDRESS_SANITIZER_MISSES = [
  {
    reason: "The index jumps over the red zone.",
    names: [
      "signed_char_as_an_index",
      "write_far_past_the_end",
      "read_far_before_the_start",
      "jump_into_the_middle_of_the_next_array",
    ],
  },
  {
    reason: "It does not intercept these functions of wide strings.",
    names: [
      "wcscpy_with_no_room_for_the_nul",
      "swprintf_given_bytes",
      "wcscpy_into_an_alloca_sized_in_characters",
    ],
  },
  {
    reason: "It does not intercept these either, and the program crashes later.",
    gives: "SEGV",
    names: ["wcsncpy_given_bytes", "wmemset_given_bytes"],
  },
];
