// See cases.c.

use std::ptr::read_volatile;

pub struct Point { x: i32, y: i32 }
// A current rustc would put `centre` first.
#[repr(C)]
pub struct Node { key: i32, next: *mut Node, centre: Point, items: [u16; 4] }

fn node() -> Box<Node> {
    Box::new(Node { key: 1, next: std::ptr::null_mut(), centre: Point { x: 1, y: 2 }, items: [0; 4] })
}

#[inline(never)]
fn freed() -> *mut Node {
    let pointer = Box::into_raw(node());
    unsafe {
        drop(Box::from_raw(read_volatile(&pointer)));
        read_volatile(&pointer)
    }
}

#[no_mangle]
pub unsafe extern "C" fn raw_pointer(_bad: i32) -> i32 {
    let node = freed();
    (*node).key // names Node.key
}

#[no_mangle]
pub unsafe extern "C" fn chain_of_pointers(_bad: i32) -> i32 {
    let mut first = node();
    first.next = freed();
    (*first.next).centre.y // names Node.centre.y
}

#[no_mangle]
pub unsafe extern "C" fn array_field(bad: i32) -> i32 {
    let node = &*freed();
    node.items[bad as usize] as i32 // names Node.items[]
}

impl Point {
    #[inline(never)]
    fn left(&self) -> i32 {
        self.x // names Point.x, or Node.centre.x
    }
}

#[no_mangle]
pub unsafe extern "C" fn field_of_self(_bad: i32) -> i32 {
    (*freed()).centre.left()
}

#[no_mangle]
pub unsafe extern "C" fn pointer_with_two_types(_bad: i32) -> i32 {
    let node = freed();
    let pair = node as *const (i32, i32);
    (*pair).0 // names Node.key, or nothing
}
