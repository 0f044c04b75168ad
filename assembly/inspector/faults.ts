// Two real faults, which the inspector's scenes run under the checker.

import { sizeOf } from "../repr/layout";

@reprC
class Order {
  id: u32;
  price: f64;
  next: Order | null;
}

let orders: Order | null = null;

function pushOrder(id: u32): Order {
  const order = changetype<Order>(heap.alloc(sizeOf<Order>()));
  memory.fill(changetype<usize>(order), 0, sizeOf<Order>());
  order.id = id;
  order.price = 2.5 * id;
  order.next = orders;
  orders = order;
  return order;
}

function popOrder(): void {
  const order = orders!;
  orders = order.next;
  heap.free(changetype<usize>(order));
}

/** Unlinks the newest order, and forgets to free it. */
function cancelOrder(): void {
  const order = orders!;
  orders = order.next;
  order.next = null;
}

export function leak(): void {
  for (let id: u32 = 1; id <= 3; id++) pushOrder(id);
  for (let id: u32 = 4; id <= 6; id++) {
    pushOrder(id);
    cancelOrder();
  }
}

export function useAfterFree(): f64 {
  for (let id: u32 = 1; id <= 3; id++) pushOrder(id);
  const newest = pushOrder(4);
  popOrder();
  return newest.price;
}
