// A case is faulty when `bad` is 1, and corrected when it is 0. See cases.js for the marks.

use std::alloc::{alloc, alloc_zeroed, dealloc, realloc, Layout};
use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap, VecDeque};
use std::ffi::{CStr, CString};
use std::ptr;
use std::rc::Rc;

/// Hides where a value came from, so that the optimiser keeps what is done with it.
#[inline(never)]
fn hide<T: Copy>(value: T) -> T {
    unsafe { ptr::read_volatile(&value) }
}

fn bytes(size: usize, align: usize) -> Layout {
    Layout::from_size_align(size, align).unwrap()
}

#[no_mangle]
pub unsafe extern "C" fn write_one_past_a_vec(bad: usize) -> usize {
    let mut items = vec![1u8; 13]; // allocated
    *hide(items.as_mut_ptr()).add(12 + bad) = 2; // finds heap-overflow: write of 1 at 13 in 13
    *hide(items.as_ptr()) as usize
}

#[no_mangle]
pub unsafe extern "C" fn read_before_a_zeroed_vec(bad: usize) -> usize {
    let items = vec![0usize; 4]; // allocated
    let value = *hide(items.as_ptr()).sub(bad); // finds heap-overflow: read of 4 at -4 in 16
    value
}

#[no_mangle]
pub unsafe extern "C" fn copy_too_much(bad: usize) -> usize {
    let from = [7u8; 64];
    let mut to = Vec::<u8>::with_capacity(40); // allocated
    ptr::copy_nonoverlapping(hide(from.as_ptr()), to.as_mut_ptr(), 40 + bad); // finds heap-overflow
    *hide(to.as_ptr()) as usize
}

#[no_mangle]
pub unsafe extern "C" fn past_an_aligned_block_after_realloc(bad: usize) -> usize {
    let block = hide(alloc_zeroed(bytes(10, 128)));
    let block = hide(realloc(block, bytes(10, 128), 301)); // allocated
    *block.add(300 + bad) = 1; // finds heap-overflow: write of 1 at 301 in 301
    dealloc(hide(block), bytes(301, 128));
    block as usize % 128
}

#[no_mangle]
pub unsafe extern "C" fn read_after_drop(bad: usize) -> usize {
    let boxed = hide(Box::into_raw(Box::new(5usize))); // allocated
    if bad == 1 {
        drop(Box::from_raw(boxed)); // freed
    }
    let value = *hide(boxed); // finds use-after-free: read of 4 at 0 in 4
    if bad == 0 {
        drop(Box::from_raw(boxed));
    }
    value
}

#[no_mangle]
pub unsafe extern "C" fn pointer_kept_across_growth(bad: usize) -> usize {
    let mut items = vec![3usize; 2]; // allocated
    let old = hide(items.as_ptr());
    items.reserve(1000); // freed
    let value = *hide(if bad == 1 { old } else { items.as_ptr() }); // finds use-after-free: read of 4 at 0 in 8
    value
}

#[no_mangle]
pub unsafe extern "C" fn drop_twice(bad: usize) -> usize {
    let boxed = hide(Box::into_raw(Box::new(5u64))); // allocated
    drop(Box::from_raw(boxed)); // freed
    if bad == 1 {
        drop(Box::from_raw(hide(boxed))); // finds double-free
    }
    0
}

#[no_mangle]
pub unsafe extern "C" fn dealloc_with_the_wrong_size(bad: usize) -> usize {
    let block = hide(alloc(bytes(24, 4))); // allocated
    dealloc(block, bytes(24 - bad, 4)); // finds invalid-free
    0
}

#[no_mangle]
pub unsafe extern "C" fn vec_rebuilt_with_its_length_for_capacity(bad: usize) -> usize {
    let mut items = Vec::<u32>::with_capacity(10); // allocated
    let start = hide(items.as_mut_ptr());
    std::mem::forget(items);
    drop(Vec::from_raw_parts(start, 0, 10 - 7 * bad)); // finds invalid-free
    0
}

#[no_mangle]
pub unsafe extern "C" fn read_through_null(bad: usize) -> usize {
    let value = 9usize;
    let pointer = hide(if bad == 1 { ptr::null() } else { &value as *const usize });
    let value = *pointer; // finds null-access: read of 4 at 0
    value
}

#[no_mangle]
pub unsafe extern "C" fn box_never_taken_back(bad: usize) -> usize {
    let boxed = hide(Box::into_raw(Box::new([1u8; 42]))); // finds leak: 42 bytes
    if bad == 0 {
        drop(Box::from_raw(boxed));
    }
    0
}

struct Ring(RefCell<Option<Rc<Ring>>>);

#[no_mangle]
pub unsafe extern "C" fn cycle_of_counted_pointers(bad: usize) -> usize {
    let ring = Rc::new(Ring(RefCell::new(None))); // finds leak: 16 bytes
    if bad == 1 {
        *ring.0.borrow_mut() = Some(ring.clone());
    }
    hide(Rc::as_ptr(&ring)).is_null() as usize
}

#[inline(never)]
fn descend(depth: usize) -> usize { // finds stack-overflow, perhaps again
    let frame = [depth; 4000];
    let start = hide(frame.as_ptr());
    if depth == 0 { 0 } else { descend(depth - 1) + unsafe { *start } }
}

#[no_mangle]
pub unsafe extern "C" fn recursion_too_deep(bad: usize) -> usize {
    descend(10 + 100 * bad)
}

#[no_mangle]
pub unsafe extern "C" fn collections(_: usize) -> usize {
    let mut hashed = HashMap::new();
    let mut sorted = BTreeMap::new();
    let mut queue = VecDeque::new();
    for i in 0..600usize {
        hashed.insert(format!("key {}", i), vec![i; i % 9]);
        sorted.insert(i * 7919 % 601, i.to_string());
        queue.push_front(Box::new(move || i) as Box<dyn Fn() -> usize>);
        if i % 3 == 0 {
            hashed.remove(&format!("key {}", i / 2));
            sorted.remove(&(i / 2));
            queue.pop_back();
        }
    }
    hashed.shrink_to_fit();
    let mut keys: Vec<_> = hashed.keys().cloned().collect();
    keys.sort();
    keys.concat().len() + sorted.len() + queue.iter().map(|call| call()).sum::<usize>()
}

#[no_mangle]
pub unsafe extern "C" fn strings_of_every_length(_: usize) -> usize {
    let mut sum = 0;
    for length in 0..70 {
        let text = "aé€x".chars().cycle().take(hide(length)).collect::<String>().into_boxed_str();
        sum += text.chars().count() + text.find('!').unwrap_or(1) + text.to_uppercase().len();
        sum += std::str::from_utf8(text.as_bytes()).unwrap().replace("€x", "y").len();
        sum += text.is_ascii() as usize + text.rfind('a').unwrap_or(0);
        let terminated = CString::new(&*text).unwrap();
        sum += CStr::from_ptr(hide(terminated.as_ptr())).to_bytes().len();
    }
    println!("{}", sum);
    sum
}

// A hash table's only pointer is to its control bytes, which follow the items.
#[no_mangle]
pub unsafe extern "C" fn collections_kept_in_statics(_: usize) -> usize {
    static mut KEPT: Option<HashMap<u32, String>> = None;
    thread_local!(static LOCAL: RefCell<Vec<Rc<str>>> = RefCell::new(Vec::new()));
    KEPT = Some((0..20).map(|i| (i, i.to_string())).collect());
    LOCAL.with(|local| local.borrow_mut().push("kept".into()));
    hide(ptr::addr_of!(KEPT)).is_null() as usize
}

// As wasm-bindgen exports them. Rust's own code does not allocate through these.
#[no_mangle]
pub unsafe extern "C" fn __wbindgen_malloc(size: usize, align: usize) -> *mut u8 {
    alloc(bytes(size, align))
}

#[no_mangle]
pub unsafe extern "C" fn __wbindgen_free(block: *mut u8, size: usize, align: usize) {
    dealloc(block, bytes(size, align))
}

/// Keeps a header of its own before each block.
#[cfg(own_allocator)]
mod own_allocator {
    use std::alloc::{GlobalAlloc, Layout, System};

    struct Prefixed;

    #[global_allocator]
    static ALLOCATOR: Prefixed = Prefixed;

    fn widened(layout: Layout) -> (Layout, usize) {
        let header = layout.align().max(8);
        (Layout::from_size_align(layout.size() + header, header).unwrap(), header)
    }

    unsafe impl GlobalAlloc for Prefixed {
        unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
            let (whole, header) = widened(layout);
            let block = System.alloc(whole).add(header);
            *block.cast::<usize>().sub(1) = layout.size();
            block
        }

        unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
            let (whole, header) = widened(layout);
            assert!(*block.cast::<usize>().sub(1) == layout.size());
            System.dealloc(block.sub(header), whole)
        }
    }
}

/// Keeps a list of freed blocks for each power of two, and cuts new blocks from a static array.
#[cfg(free_list)]
mod free_list {
    use std::alloc::{GlobalAlloc, Layout};
    use std::ptr::{addr_of_mut, null_mut};

    struct FreeLists;

    #[global_allocator]
    static ALLOCATOR: FreeLists = FreeLists;

    static mut SPACE: [u8; 1 << 22] = [0; 1 << 22];
    static mut USED: usize = 0;
    static mut HEADS: [*mut u8; 32] = [null_mut(); 32];

    fn class_of(layout: Layout) -> usize {
        layout.size().max(layout.align()).max(8).next_power_of_two().trailing_zeros() as usize
    }

    unsafe impl GlobalAlloc for FreeLists {
        unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
            let class = class_of(layout);
            let head = HEADS[class];
            if !head.is_null() {
                HEADS[class] = *head.cast();
                return head;
            }
            let space = addr_of_mut!(SPACE) as usize;
            let start = (space + USED + 127) & !127;
            USED = start + (1 << class) - space;
            if USED > 1 << 22 { null_mut() } else { start as *mut u8 }
        }

        unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
            let class = class_of(layout);
            *block.cast() = HEADS[class];
            HEADS[class] = block;
        }
    }
}
