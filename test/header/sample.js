// Headers with one of everything, and a plain form of what is read from them.

import { join } from "node:path";
import { readDeclarations } from "../../dist/header/declarations.js";
import { displayName } from "../../dist/layout/pointers.js";
import { scratchDirectory } from "../support/scratch.js";

export const C_SAMPLE = String.raw`#ifndef SAMPLE_H
#define SAMPLE_H
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#define API
/** Most items, café. */
#define MAX_ITEMS 8
// About the next few.
#define BIG (1ull << 63) // The top bit.
#define NEGATIVE -5
#define LETTER 'a'
#define HALF 0.5f
#define LONG_HALF 1.5L
#define ENDLESS (-INFINITY)
#define UNDEFINED NAN
#define YES ((bool)1)
#define GREETING ("hé" "llo; {")
#define TRANSIENT ((void (*)(void *))-1)
#define SUM (1 + \
  2) /* Three. */
#define GONE 1
#undef GONE
#define CALL(x) x
#define OPENS CALL(
#define OPENS_TOO OPENS
#define BRACE {
#define LIST 1, 2
#define KEYWORD int
#define BYTES "\xff"
#define WIDE L"x"
#define QUOTE_(x) #x
#define QUOTE(x) QUOTE_(x)
#define WHERE QUOTE(__LINE__)
#define ADDRESS (&counter)
#define CURRENT counter
#define VEC_SIZE sizeof(Vec)
enum {
  MOVE = 1, ///< Lifts the pen,
            ///< then moves.
  LINE
};
#define LINE LINE
/// Colours.
enum Color { RED, GREEN };
enum Wide { SMALL = 1, LARGE = 1ull << 40 };
static const int LIMIT = 7;
/*
** A vector.
**   Indented.
*/
typedef struct Vec_ { float x, y; } Vec;
typedef Vec Point;
typedef struct Db Db;
struct Bare; // A handle.
typedef struct __attribute__((packed)) { int a, b; } Quiet;
struct Outer { struct Inner { int x; } inner; enum { NESTED = 4 } kind; };
typedef void Nothing;
typedef int Visit(Db *, const char *);
typedef int Triple[3];
int add(int, int b);
// Adds.
API
int add(int a, int);
#define add(a, b) ((a) + (b))

/* A heading. */

Point *fill(const uint8_t *in, uint8_t out[4], Visit visit);
static inline int hidden(void) { return 1; }
int print(const char *format, ...);
int labelled(void) __asm__("other");
__attribute__((export_name("ex" "ported"))) int renamed(void);
__attribute__((import_name("host"))) int imported(void);
extern int counter;
extern const char version[];
extern _Thread_local int local;
struct stat { int x; };
int stat(struct stat *);
#define PACKING 2
#pragma pack(push, PACKING)
struct Two { char c; int i; };
#pragma pack(pop)
_Static_assert(sizeof(struct Two) == 6, "");
#endif
`;

export const CPP_SAMPLE = `namespace geo {
struct __attribute__((packed)) Point { int x, y; };
struct Unused { int z; };
class Shape { struct __attribute__((packed)) Id { int n; } id; public: virtual ~Shape(); };
extern "C" int area(Point *at, Shape *shape);
int perimeter(Shape *);
}
template <class T> struct Box { T value; };
using Boxed = Box<double>;
enum class Scoped : char { A = 3 };
constexpr bool FAST = true;
int scale(double);
extern "C" {
#include <stdio.h>
int scale(int by) noexcept;
void take(Box<short> box);
}
int mangled();
#define COMPUTED mangled()
#define FIRST Scoped::A
`;

/** Reads the first of `files`. */
export function declarationsOf(files, options) {
  return readDeclarations([join(scratchDirectory(files), Object.keys(files)[0])], options);
}

const typeText = (type) => (type.kind ? `${displayName(type)} ${type.size}/${type.align}` : type);

/** A constant's value, or else the item as text. */
export function summary(item) {
  if (item.kind === "constant") return item.value;
  if (item.kind === "unbound") return `unbound: ${item.reason}`;
  if (item.kind !== "function") return `${item.kind} ${typeText(item.type)}`;
  const { parameters, names, result } = item.signature;
  const list = parameters.map((type, at) =>
    [type.access, displayName(type), names[at]].filter(Boolean).join(" "),
  );
  return `${result ? displayName(result) : "void"} ${item.exportName ?? ""}(${list.join(", ")})`;
}
