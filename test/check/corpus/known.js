// What the checker is known to get wrong in the corpus. `../pins.js` describes the groups.

import { byVersion } from "../pins.js";

const onCurrentRustc = (...groups) => byVersion("rustc", { 1.63: [], 1.96: groups });
const onOldRustc = (...groups) => byVersion("rustc", { 1.63: groups, 1.96: [] });

// AssemblyScript

const WHOLE_CHUNK = "The tracker reads each block's size, which makes all of its chunk the block.";

export const TRACKER_RELEASE = [
  {
    reason: WHOLE_CHUNK,
    names: [
      "write_one_past_the_end",
      "past_the_end_after_realloc",
      "vector_store",
      "vector_lane",
      "vector_widening_load",
      "memory_fill",
      "unchecked_index_past_a_managed_array",
    ],
  },
  {
    reason: WHOLE_CHUNK,
    gives: "another blockSize",
    names: ["read_one_before_the_start", "field_after_free"],
  },
  { reason: WHOLE_CHUNK, gives: "another size", names: ["leak_one_block", "c_string_never_freed"] },
  {
    reason: "The tracker has no name, so its read of the freed block counts as the program's.",
    gives: "use-after-free and double-free",
    names: ["free_twice"],
  },
];

export const STUB_RELEASE = [
  {
    reason: "The stub runtime resizes its last block in place, in inlined code that has no hook.",
    names: ["past_the_end_after_realloc"],
  },
  {
    reason: "The stub runtime's free is inlined, so leaks and invalid frees are not checked.",
    names: ["free_inside_a_block", "leak_one_block", "c_string_never_freed"],
  },
];

// Rust

export const RUST_DEBUG = onCurrentRustc({
  reason: "rustc's own debug assertion panics before the access.",
  names: ["read_through_null"],
});

const NAMELESS_DEALLOC = {
  reason: "With no names, dealloc has no hook to compare its size with the block's.",
  names: ["dealloc_with_the_wrong_size", "vec_rebuilt_with_its_length_for_capacity"],
};

export const RUST_STRIPPED = [
  NAMELESS_DEALLOC,
  ...onOldRustc({
    reason: "With no names, an aligned block loses its guards and may use its slack.",
    names: ["past_an_aligned_block_after_realloc"],
  }),
];

export const RUST_STRIPPED_LTO = [
  NAMELESS_DEALLOC,
  ...onCurrentRustc({
    reason: "The allocator's read of the tag is inlined here, and the faulty read is taken for it.",
    names: ["read_before_a_zeroed_vec"],
  }),
];

export const FREE_LIST = [
  {
    reason: "An allocator that is known only by its names has no red zone before a block.",
    names: ["read_before_a_zeroed_vec"],
  },
];

const INLINED_ALLOCATOR = "rustc inlines the global allocator, so blocks go past its hooks.";

export const FREE_LIST_OPTIMISED = [
  ...FREE_LIST,
  ...onCurrentRustc({
    reason: INLINED_ALLOCATOR,
    names: [
      "write_one_past_a_vec",
      "copy_too_much",
      "past_an_aligned_block_after_realloc",
      "read_after_drop",
      "pointer_kept_across_growth",
      "drop_twice",
      "dealloc_with_the_wrong_size",
      "vec_rebuilt_with_its_length_for_capacity",
      "box_never_taken_back",
      "cycle_of_counted_pointers",
    ],
  }),
];

export const FREE_LIST_OPTIMISED_ALARMS = onCurrentRustc({
  reason: INLINED_ALLOCATOR,
  gives: "heap-overflow and leak",
  names: ["strings_of_every_length"],
});

// Emscripten 4

const SPOILED_LINES = "wasm-opt moves code and leaves DWARF's lines a little off.";

export const EMCC4_OPTIMISED = [
  {
    reason: SPOILED_LINES,
    gives: "another line for finds",
    names: [
      "read_one_past_an_aligned_end",
      "read_past_a_string_from_strdup",
      "read_after_malloc_fails",
    ],
  },
  {
    reason: SPOILED_LINES,
    gives: "another line for finds and allocated",
    names: ["strcpy_with_no_room_for_the_nul"],
  },
  {
    reason: SPOILED_LINES,
    gives: "another line for freed",
    names: ["free_twice", "free_twice_through_a_table"],
  },
];

// Zig

export const ZIG_CC_ALARMS = [
  {
    reason: "The leak is real: Zig's calloc lets its product wrap, and gives a block for null.",
    gives: "leak",
    names: ["edges_of_the_allocator"],
  },
];

export const ZIG_OWN_HEAP = [
  {
    reason: "Zig's own allocator is not recognised, and the report says that it is not checked.",
    names: [
      "write_one_past_a_slice",
      "read_before_a_slice",
      "read_after_destroy",
      "pointer_kept_across_growth",
      "destroy_twice",
      "read_after_an_arena_ends",
      "slice_never_freed",
    ],
  },
];

export const ZIG_DEBUG_ALARMS = [
  {
    reason: "A correct AutoHashMap is taken to overrun a frame in a Debug build.",
    gives: "stack-buffer-overflow",
    names: ["hash_map"],
  },
];

const PADDED = "c_allocator pads each request with a header, and the checker sees malloc's block.";

export const ZIG_C_ALLOCATOR = [
  { reason: PADDED, names: ["read_before_a_slice"] },
  {
    reason: PADDED,
    gives: "another offset and blockSize",
    names: ["write_one_past_a_slice", "read_after_destroy", "pointer_kept_across_growth"],
  },
  { reason: PADDED, gives: "another size", names: ["slice_never_freed"] },
  {
    reason: "c_allocator reads its header from the freed block before it calls free.",
    gives: "use-after-free and double-free",
    names: ["destroy_twice"],
  },
];
