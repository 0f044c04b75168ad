// Programs that each hold one thing which a checker can get wrong.

import { PRELUDE } from "./faults.js";

/** It has the signature of realloc, and ends up doing what realloc does, but is not realloc. */
export const PUSH = `
#include <stdlib.h>
int *push(int *v, int n) { v = realloc(v, (n + 1) * sizeof *v); v[n] = n * n; return v; }
`;

export const SQUARES = {
  victimSize: 20,
  prints: "0,1,4,9,16\n",
  source: `${PRELUDE}${PUSH}
int main(void) {
  int *v = NULL;
  for (int n = 0; n < 5; n++) v = OPAQUE(&push)(v, n);
  printf("%d,%d,%d,%d,%d\\n", v[0], v[1], v[2], v[3], v[4]);
  finish((char *)v, 20, chosen_fault());
}`,
};

/** With reference types, the linker leaves the table index of an indirect call padded. */
export const FUNCTION_POINTERS = {
  victimSize: 24,
  isVictimPlain: true,
  prints: "1 2 3 5 8 13\n",
  source: `${PRELUDE}
static int ascending(const void *a, const void *b) { return *(int *)a - *(int *)b; }

int main(void) {
  int *v = OPAQUE(&malloc)(24);
  memcpy(v, (int[]){8, 2, 13, 1, 5, 3}, 24);
  qsort(v, 6, sizeof *v, OPAQUE(&ascending));
  printf("%d %d %d %d %d %d\\n", v[0], v[1], v[2], v[3], v[4], v[5]);
  OPAQUE(&free)(OPAQUE(&malloc)(1));
  finish((char *)v, 24, chosen_fault());
}`,
};

/** The second time, what is cut off joins a free chunk, whose links go where the block's end was. */
export const SHRINKS_TWICE = {
  victimSize: 35,
  prints: "shrunk\n",
  source: `${PRELUDE}
int main(void) {
  char *text = strcpy(OPAQUE(malloc(5000)), "shrunk");
  text = OPAQUE(realloc(text, 52));
  text = OPAQUE(realloc(text, 35));
  puts(text);
  finish(text, 35, chosen_fault());
}`,
};
