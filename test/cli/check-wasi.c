// A WASI command that does what its first argument says.

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void overflow(void) {
  char *block = malloc(8);
  block[8] = 1;
  free(block);
}

static void copy(FILE *from) {
  for (int byte; (byte = getc(from)) != EOF;) putchar(byte);
}

int main(int count, char **words) {
  const char *verb = words[1];
  if (!strcmp(verb, "echo")) {
    for (int i = 2; i < count; i++) puts(words[i]);
    fputs("a complaint\n", stderr);
  }
  if (!strcmp(verb, "copy")) copy(stdin);
  if (!strcmp(verb, "env")) puts(getenv(words[2]) ? getenv(words[2]) : "unset");
  if (!strcmp(verb, "read")) {
    FILE *file = fopen(words[2], "r");
    if (!file) return 9;
    copy(file);
    fclose(file);
  }
  if (!strcmp(verb, "exit")) exit(7);
  if (!strcmp(verb, "fault")) {
    overflow();
    exit(7);
  }
  if (!strcmp(verb, "close")) {
    if (!freopen("log.txt", "w", stdout)) return 9;
    puts("to the log");
    fclose(stdout);
    fclose(stderr);
    overflow();
  }
  if (!strcmp(verb, "spin")) {
    overflow();
    for (volatile int turn = 0;; turn++) {}
  }
  if (!strcmp(verb, "wait")) {
    overflow();
    getchar();
  }
  return 0;
}
