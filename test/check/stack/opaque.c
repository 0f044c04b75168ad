#include "stack.h"

int digest(const void *bytes, size_t size) {
  unsigned hash = 17;
  for (size_t i = 0; i < size; i++) hash = hash * 31 + ((const unsigned char *)bytes)[i];
  return hash % 1000003;
}

int digest_text(const char *text) { return digest(text, strlen(text)); }

int input(int value) { return value; }
