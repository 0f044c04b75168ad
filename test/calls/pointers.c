#include <stddef.h>
#include <string.h>

typedef struct { double x, y; } Point;
typedef struct { int (*step)(int); } Plugin;

size_t length(const char *text) { return strlen(text); }
size_t repeated(const char *text, int times) { return strlen(text) * times; }
size_t second_length(const char *const *words) { return strlen(words[1]); }
const void *address_of(const char *text, size_t extent) { return text; }
int last_and_one_more(const char *text, size_t n) { return text[n - 1] + text[n]; }
void capitalise(char *text) { for (; *text; text++) *text &= ~32; }

float sum(const float *values, int n) { return n ? *values + sum(values + 1, n - 1) : 0; }
int store(int *to, int value, const int *neighbour) { *to = value; return *neighbour; }
void flip(Point *p) { *p = (Point){p->y, p->x}; }
void store_after(int *to, int (*step)(int)) { *to = step(1); }

int apply(int (*step)(int), int value) { return step(value); }
int run(const Plugin *plugin) { return plugin->step(1); }
double x_of(Point (*make)(void)) { return make().x; }
int add(int a, int b) { return a + b; }
