// Leaves frames in every way but returning, and then fills the stack that they had. With an
// argument, it ends by overflowing an array.

#include <emscripten.h>
#include <setjmp.h>
#include <stdio.h>
#include <string.h>

#define APART static __attribute__((noinline))

static jmp_buf landing;
static volatile int one = 1;

APART unsigned sum(const char *bytes, int size) {
  unsigned total = 0;
  while (size--) total += *bytes++;
  return total;
}

APART unsigned descend(int depth, void (*leave)()) {
  char own[24];
  memset(own, depth, sizeof own * one);
  if (depth == 0) leave();
  return (depth ? descend(depth - 1, leave) : 0) + sum(own, sizeof own);
}

APART unsigned fill(int extra) {
  char wide[1024];
  memset(wide, 1, sizeof wide * one + extra); // overflows
  char sized[200 * one];
  memset(sized, 2, sizeof sized);
  return sum(wide, sizeof wide) + sum(sized, sizeof sized);
}

int main(int count, char **) {
  static unsigned total;
  for (static int turn; turn < 200; turn++) {
#if defined(JUMPS)
    if (!setjmp(landing)) descend(5, [] { longjmp(landing, 1); });
#elif defined(THROWS)
    try {
      descend(5, [] { throw 1; });
    } catch (int) {
    }
#else
    total += descend(5, [] { emscripten_sleep(0); });
#endif
    total += fill(0);
  }
  printf("%u\n", total);
  if (count > 1) fill(40);
}
