// Real libraries that keep much on the stack: PNG and JPEG both ways, a resize, and formatting.

#define STB_IMAGE_IMPLEMENTATION
#define STB_IMAGE_WRITE_IMPLEMENTATION
#define STB_IMAGE_RESIZE_IMPLEMENTATION
#define STB_SPRINTF_IMPLEMENTATION
#define STB_DXT_IMPLEMENTATION
#define STBI_NO_THREAD_LOCALS
#define STB_SPRINTF_NOUNALIGNED
#include <stdio.h>
#include <string.h>
#include "/usr/include/stb/stb_dxt.h"
#include "/usr/include/stb/stb_image.h"
#include "/usr/include/stb/stb_image_resize.h"
#include "/usr/include/stb/stb_image_write.h"
#include "/usr/include/stb/stb_sprintf.h"

enum { SIDE = 37 };
static unsigned char file[1 << 16];
static int length;

static void collect(void *context, void *bytes, int size) {
  memcpy(file + length, bytes, size);
  length += size;
}

static void print_sum(const unsigned char *bytes, int size) {
  unsigned sum = 0;
  while (size--) sum = sum * 31 + *bytes++;
  printf("%u\n", sum);
}

static void decode(void) {
  int width, height, channels;
  unsigned char *pixels = stbi_load_from_memory(file, length, &width, &height, &channels, 4);
  print_sum(pixels, 4 * width * height);
  stbi_image_free(pixels);
  length = 0;
}

int main(void) {
  unsigned char pixels[SIDE * SIDE * 4], small[11 * 11 * 4], block[16];
  for (int i = 0; i < sizeof pixels; i++) pixels[i] = i * i / 7;
  stbi_write_png_to_func(collect, NULL, SIDE, SIDE, 4, pixels, 0), decode();
  stbi_write_jpg_to_func(collect, NULL, SIDE, SIDE, 4, pixels, 80), decode();
  stbi_write_bmp_to_func(collect, NULL, SIDE, SIDE, 3, pixels), decode();
  stbi_write_tga_to_func(collect, NULL, SIDE, SIDE, 4, pixels), decode();
  stbir_resize_uint8(pixels, SIDE, SIDE, 0, small, 11, 11, 0, 4), print_sum(small, sizeof small);
  stb_compress_dxt_block(block, pixels, 1, STB_DXT_HIGHQUAL), print_sum(block, sizeof block);
  char text[80];
  int size = stbsp_snprintf(text, sizeof text, "%'d %$d %.9g %a %-8s|%llx", 1234567, 98765, 1 / 3.0, 0.1, "ab", -1ll);
  print_sum((unsigned char *)text, size);
}
