#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

__attribute__((import_module("env"), import_name("callback"))) int callback(int depth);

typedef struct { double x, y; } Point;
typedef union { uint32_t word; float real; } Word;
typedef struct {} Empty;
typedef struct { long double value; } Quad;

size_t length(const char *text) { return text ? strlen(text) : 999; }
const char *greeting(void) { return "héllo"; }
const char *find(const char *text, int c) { return strchr(text, c); }
char *duplicate(const char *text) { return text ? strdup(text) : NULL; }
char *invalid_text(void) { return strdup("\xff"); }
void name_into(char *buffer) { strcpy(buffer, "linmem"); }
void skip(const char **cursor) { ++*cursor; }

int divide(int a, int b, int *rest) { *rest = a % b; return a / b; }
void flip(Point *p) { *p = (Point){p->y, p->x}; }
float sum(const float *values, int n) { return n ? *values + sum(values + 1, n - 1) : 0; }
float sum_after(const char *text, const float *values, int n) { return sum(values, n); }
double sum_x(const Point *points, int n) { return n ? points->x + sum_x(points + 1, n - 1) : 0; }

Point add(Point a, Point b) { a.x += b.x; a.y += b.y; return a; }
Word negate(Word w) { w.real = -w.real; return w; }
Empty store(Empty e, int value, int *to) { *to = value; return e; }
__int128 multiply(__int128 a, int64_t b) { return a * b; }
long double widen(double x) { return x; }
double narrow(Quad q) { return q.value; }

int8_t to_i8(int x) { return x; }
uint16_t to_u16(int x) { return x; }
uint32_t to_u32(int8_t x) { return x; }
uint64_t to_u64(int x) { return x; }
bool invert(bool b) { return !b; }

int trap(const char *text, Point p) { __builtin_trap(); }
const char *call_back(const char *text, int depth) { callback(depth); return text; }
Point grow(Point p, const char *text, int *size) {
  __builtin_wasm_memory_grow(0, 4);
  *size = strlen(text);
  return p;
}
