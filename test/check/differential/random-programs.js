// Seeded C programs. What they print depends on the bytes in their blocks, and never on an address
// or a usable size. Each uses its own subset of the malloc family, which decides what gets inlined.

import fc from "fast-check";
import { PRELUDE, SMALLEST_VICTIM } from "./faults.js";

const SLOTS = 12;

/** Expressions that give a block of `size` bytes. */
const ALLOCATIONS = [
  (size) => `malloc(${size})`,
  (size) => `zeroed(calloc(${size}, 1), ${size})`,
  (size) => `realloc(OPAQUE((void *)0), ${size})`,
  (size, align) => `aligned(memalign(${align}, ${size}), ${align})`,
  (size, align) => `aligned(by_posix_memalign(${align}, ${size}), ${align})`,
  (size) => `by_strdup(${size})`,
  (size) => `OPAQUE(&malloc)(${size})`,
  (size) => `zeroed(OPAQUE(&calloc)(1, ${size}), ${size})`,
  (size) => `checked_malloc(${size})`,
  (size) => `realloc(OPAQUE(malloc(${Math.ceil(size / 3)})), ${size})`,
  (size) => `realloc(OPAQUE(malloc(${size * 3})), ${size})`,
];

/** Its size has to be a multiple of its alignment. */
const ALIGNED_ALLOC = (size, align) => `aligned(aligned_alloc(${align}, ${size}), ${align})`;

/** Statements that are right whatever `slot` holds. */
const CHANGES = [
  ({ slot, size }) => `resized(${slot}, realloc(${slot}->bytes, ${size}), ${size});`,
  ({ slot, size }) => `resized(${slot}, OPAQUE(&realloc)(${slot}->bytes, ${size}), ${size});`,
  ({ slot, size }) => `resized(${slot}, grow_by_copy(${slot}, ${size}), ${size});`,
  ({ slot }) => `free(emptied(${slot}));`,
  ({ slot }) => `OPAQUE(&free)(emptied(${slot}));`,
  ({ slot }) => `wipe_and_free(${slot});`,
  ({ slot }) => `use_all(${slot});`,
  ({ size }) => `squares(${(size % 40) + 1});`,
  ({ size }) => `list(${(size % 40) + 1});`,
  ({ slot }) => `note(OPAQUE(realloc(${slot}->bytes, OPAQUE(SIZE_MAX - 8))) == NULL);`,
];

const LIBRARY = `
#define APART __attribute__((noinline))

typedef struct { unsigned char *bytes; size_t size; } Slot;
static Slot slots[${SLOTS}];

static void note_bytes(const unsigned char *bytes, size_t size) {
  for (size_t at = 0; at < size; at++) note(bytes[at]);
}

// The block has taken the place of the slot's own, and has its bytes as far as they fit.
static void resized(Slot *slot, void *block, size_t size) {
  slot->bytes = OPAQUE(block);
  size_t same = slot->size < size ? slot->size : size;
  note_bytes(slot->bytes, same);
  for (size_t at = same; at < size; at++) slot->bytes[at] = checksum + at * 7;
  slot->size = size;
}

static void *emptied(Slot *slot) {
  void *block = slot->bytes;
  note_bytes(block, slot->size);
  *slot = (Slot){0};
  return block;
}

static void *zeroed(void *block, size_t size) {
  note_bytes(OPAQUE(block), size);
  return block;
}

static void *aligned(void *block, size_t alignment) {
  note((uintptr_t)OPAQUE(block) % alignment);
  return block;
}

static void use_all(Slot *slot) {
  if (!slot->bytes) return;
  size_t usable = malloc_usable_size(slot->bytes);
  note(usable >= slot->size);
  memset(slot->bytes + slot->size, 0xee, usable - slot->size);
}

// These have the signatures of the allocator's own functions, and do more than those do.

APART static void *checked_malloc(size_t size) {
  void *block = malloc(size);
  if (!block) abort();
  note(size);
  return block;
}

APART static void *by_posix_memalign(size_t alignment, size_t size) {
  void *block;
  note(posix_memalign(&block, alignment, size));
  return block;
}

APART static void *by_strdup(size_t size) {
  static char text[1 << 17];
  memset(text, 'a' + size % 26, size - 1);
  text[size - 1] = 0;
  char *copy = OPAQUE(strdup(text));
  note(strlen(copy));
  return copy;
}

APART static void *grow_by_copy(Slot *slot, size_t size) {
  void *block = malloc(size);
  if (slot->bytes) memcpy(block, slot->bytes, slot->size < size ? slot->size : size);
  free(slot->bytes);
  return block;
}

APART static void wipe_and_free(Slot *slot) {
  size_t size = slot->size;
  void *block = emptied(slot);
  if (block) memset(block, 0xdd, size);
  free(OPAQUE(block));
}

APART static int *push(int *values, int n) {
  values = realloc(values, (n + 1) * sizeof *values);
  values[n] = n * n;
  return values;
}

static void squares(int count) {
  int *values = NULL;
  for (int n = 0; n < count; n++) values = push(values, n);
  for (int n = 0; n < count; n++) note(values[n]);
  free(values);
}

typedef struct Node { struct Node *next; int value; } Node;

APART static void free_list(Node *node) {
  if (!node) return;
  free_list(node->next);
  note(node->value);
  free(node);
}

static void list(int count) {
  Node *head = NULL;
  for (int value = 0; value < count; value++) {
    Node *node = malloc(sizeof *node);
    *node = (Node){head, value};
    head = node;
  }
  free_list(head);
}
`;

/** Mostly small, with some in each of an allocator's larger classes. */
const sizes = (min) =>
  fc.oneof(
    { weight: 8, arbitrary: fc.integer({ min, max: 80 }) },
    { weight: 3, arbitrary: fc.integer({ min, max: 1200 }) },
    { weight: 1, arbitrary: fc.integer({ min, max: 70_000 }) },
  );

/** `{ size, code }` */
const allocations = (ways, min) =>
  fc
    .tuple(fc.constantFrom(...ways), sizes(min), fc.constantFrom(8, 16, 32, 64, 256, 4096))
    .map(([way, wanted, align]) => {
      const size = way === ALIGNED_ALLOC ? Math.ceil(wanted / align) * align : wanted;
      return { size, code: way(size, align) };
    });

const slots = fc.nat(SLOTS - 1).map((index) => `(slots + ${index})`);

function statements(ways, changes) {
  const replacement = fc
    .tuple(slots, allocations(ways, 1))
    .map(([slot, { size, code }]) => `free(emptied(${slot})); resized(${slot}, ${code}, ${size});`);
  const change = fc
    .tuple(fc.constantFrom(...changes), fc.record({ slot: slots, size: sizes(1) }))
    .map(([write, operands]) => write(operands));
  return fc.oneof(replacement, change);
}

const busyPrograms = fc
  .tuple(
    fc.subarray([...ALLOCATIONS, ALIGNED_ALLOC], { minLength: 2 }),
    fc.subarray(CHANGES, { minLength: 2 }),
  )
  .chain(([ways, changes]) => {
    const step = fc.array(statements(ways, changes), { minLength: 10, maxLength: 20 });
    return fc.tuple(fc.tuple(step, step, step), allocations(ways, SMALLEST_VICTIM));
  })
  .map(([steps, victim]) => ({
    victimSize: victim.size,
    isVictimPlain: !/align|realloc/.test(victim.code),
    source: `${PRELUDE}${LIBRARY}
${steps.map((step, nth) => `static void step${nth}(void) {\n  ${step.join("\n  ")}\n}`).join("\n\n")}

int main(void) {
  int fault = chosen_fault();
  char *victim = NULL;
  for (int round = 0; round < OPAQUE(4); round++) {
    step0();
    if (round == 1) memset(victim = OPAQUE(${victim.code}), 7, ${victim.size});
    step1();
    if (round == 2 && !corrupts(fault)) finish(victim, ${victim.size}, fault);
    step2();
    printf("%u\\n", checksum);
  }
  for (int index = 0; index < ${SLOTS}; index++) free(emptied(slots + index));
  printf("%u\\n", checksum);
  if (corrupts(fault)) finish(victim, ${victim.size}, fault);
}
`,
  }));

const tinyPrograms = sizes(SMALLEST_VICTIM).map((size) => ({
  victimSize: size,
  isVictimPlain: true,
  source: `${PRELUDE}
int main(void) {
  unsigned char *block = OPAQUE(malloc(OPAQUE(${size})));
  for (int at = 0; at < ${size}; at++) block[at] = at * at;
  for (int at = 0; at < ${size}; at++) note(OPAQUE(block)[at]);
  printf("%u\\n", checksum);
  finish((char *)block, ${size}, chosen_fault());
}
`,
}));

const sample = (programs, seed) => fc.sample(programs, { seed, numRuns: 1, unbiased: true })[0];

/**
 * `{ source, victimSize, isVictimPlain }`. The victim is the block that a fault is committed on, and
 * a plain one was neither resized nor aligned.
 */
export const busyProgram = (seed) => sample(busyPrograms, seed);

/** One with a single call of malloc and of free, so that wasm-opt inlines them. */
export const tinyProgram = (seed) => sample(tinyPrograms, seed);
