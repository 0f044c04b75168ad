#include <stdlib.h>
#include <string.h>

typedef struct Item {
  char name[10];
  double price;
  struct Item *next;
} Item;

Item special = {"lamp", 12.5, 0};
Item *shelf;

static Item *make(const char *name, double price) {
  Item *item = calloc(1, sizeof(Item));
  strcpy(item->name, name);
  item->price = price;
  return item;
}

double run(void) {
  shelf = make("kept", 1);
  make("lost", 2);
  Item *sold = make("sold", 3);
  free(sold);
  return sold->price;
}
