// Defines a struct that cases.c only declares, and another Twin than it has.

#include <stdlib.h>

struct Hidden { int secrets[5]; };

__attribute__((export_name("reveal"))) int reveal(struct Hidden *hidden) { return hidden->secrets[0]; }

struct Twin { int age; struct Twin *right; };

__attribute__((noinline)) struct Twin *make_twin(void) { return calloc(1, sizeof(struct Twin)); }

void *make_twins(void) {
  struct Twin *twin = make_twin();
  twin->right = make_twin();
  return twin;
}
