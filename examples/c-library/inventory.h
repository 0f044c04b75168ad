// A stock list. Pointers that it keeps or gives away come from inventory_alloc.

#ifndef INVENTORY_H
#define INVENTORY_H

#include <stddef.h>
#include <stdint.h>

typedef enum { STOCK_OK, STOCK_UNKNOWN, STOCK_SHORT } StockStatus;

typedef struct Item {
  char name[16];
  uint32_t quantity;
  uint32_t cents;
  struct Item *next;
} Item;

typedef struct {
  Item *first;
} Inventory;

typedef struct {
  uint32_t units;
  uint64_t cents;
} Totals;

void *inventory_alloc(size_t size);
void inventory_free(void *block);
// How many blocks have been allocated and not freed.
uint32_t inventory_live_blocks(void);

// NULL if memory is short.
Inventory *inventory_create(void);
// Also frees the items.
void inventory_destroy(Inventory *inventory);

// Appends the item, which the inventory then owns.
void inventory_add(Inventory *inventory, Item *item);
// Unlinks the item, which the caller then owns. NULL if there is none of that name.
Item *inventory_remove(Inventory *inventory, const char *name);
// Sells all of `quantity` or none. For a known item, `left` receives what is then in stock.
StockStatus inventory_sell(Inventory *inventory, const char *name, uint32_t quantity,
                           uint32_t *left);
// Calls `visit` for each item, in order.
void inventory_each(const Inventory *inventory, void (*visit)(const Item *item));
Totals inventory_totals(const Inventory *inventory);

#endif
