// As cases.c.

use std::alloc::{alloc, Layout};
use std::mem::forget;
use std::rc::Rc;

#[link(wasm_import_module = "env")]
extern "C" {
    fn keep(block: *const u8);
}

pub struct Point { pub x: i32, pub y: i32 }
pub struct Node { pub key: i32, pub next: Option<Box<Node>> }

fn leak<T>(value: T) {
    unsafe { keep(&value as *const T as *const u8) };
    forget(value);
}

// gives Point
#[no_mangle]
pub extern "C" fn boxed(three: i32) { leak(Box::new(Point { x: three, y: 1 })); }
// gives Node; Node
#[no_mangle]
pub extern "C" fn linked(three: i32) {
    let last = Box::new(Node { key: three, next: None });
    leak(Box::new(Node { key: 1, next: Some(last) }));
}
// gives Point
#[no_mangle]
pub extern "C" fn with_capacity(three: i32) { leak(Vec::<Point>::with_capacity(three as usize)); }
// gives f64
#[no_mangle]
pub extern "C" fn grown(three: i32) {
    let mut numbers = Vec::new();
    for each in 0..three * 9 { numbers.push(each as f64); }
    leak(numbers);
}
// gives alloc::rc::Rc*<*Point>
#[no_mangle]
pub extern "C" fn counted(three: i32) { leak(Rc::new(Point { x: three, y: 1 })); }
// gives ?
#[no_mangle]
pub extern "C" fn raw(_: i32) { leak(unsafe { alloc(Layout::new::<Point>()) }); }
