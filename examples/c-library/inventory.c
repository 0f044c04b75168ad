#include "inventory.h"

#include <stdlib.h>
#include <string.h>

static uint32_t live_blocks;

void *inventory_alloc(size_t size) {
  void *block = malloc(size);
  if (block) live_blocks++;
  return block;
}

void inventory_free(void *block) {
  if (block) live_blocks--;
  free(block);
}

uint32_t inventory_live_blocks(void) { return live_blocks; }

Inventory *inventory_create(void) {
  Inventory *inventory = inventory_alloc(sizeof *inventory);
  if (inventory) inventory->first = NULL;
  return inventory;
}

void inventory_destroy(Inventory *inventory) {
  while (inventory->first) {
    Item *item = inventory->first;
    inventory->first = item->next;
    inventory_free(item);
  }
  inventory_free(inventory);
}

void inventory_add(Inventory *inventory, Item *item) {
  Item **link = &inventory->first;
  while (*link) link = &(*link)->next;
  item->next = NULL;
  *link = item;
}

// A name that fills its field has no NUL.
static int has_name(const Item *item, const char *name) {
  return strlen(name) <= sizeof item->name && strncmp(item->name, name, sizeof item->name) == 0;
}

// The pointer to the item of that name, or else the NULL that ends the list.
static Item **find_link(Inventory *inventory, const char *name) {
  Item **link = &inventory->first;
  while (*link && !has_name(*link, name)) link = &(*link)->next;
  return link;
}

Item *inventory_remove(Inventory *inventory, const char *name) {
  Item **link = find_link(inventory, name);
  Item *item = *link;
  if (!item) return NULL;
  *link = item->next;
  item->next = NULL;
  return item;
}

StockStatus inventory_sell(Inventory *inventory, const char *name, uint32_t quantity,
                           uint32_t *left) {
  Item *item = *find_link(inventory, name);
  if (!item) return STOCK_UNKNOWN;
  StockStatus status = quantity <= item->quantity ? STOCK_OK : STOCK_SHORT;
  if (status == STOCK_OK) item->quantity -= quantity;
  *left = item->quantity;
  return status;
}

Totals inventory_totals(const Inventory *inventory) {
  Totals totals = {0, 0};
  for (const Item *item = inventory->first; item; item = item->next) {
    totals.units += item->quantity;
    totals.cents += (uint64_t)item->quantity * item->cents;
  }
  return totals;
}

void inventory_each(const Inventory *inventory, void (*visit)(const Item *item)) {
  for (const Item *item = inventory->first; item; item = item->next) visit(item);
}
