// Runs one case natively: `native NAME BAD`.

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>

int main(int count, char **arguments) {
  if (count != 3) return 2;
  char symbol[128];
  snprintf(symbol, sizeof symbol, "case_%s", arguments[1]);
  int (*run)(int) = (int (*)(int))dlsym(dlopen(NULL, RTLD_NOW), symbol);
  if (!run) return 2;
  run(atoi(arguments[2]));
  return 0;
}
