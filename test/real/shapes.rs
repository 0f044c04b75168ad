use std::collections::HashMap;

#[repr(C)]
pub struct Point { pub x: f64, pub y: f32 }

#[repr(C, packed)]
pub struct Wire { pub kind: u8, pub length: u32 }

#[repr(C, align(32))]
pub struct Line { pub bytes: [u8; 5] }

#[repr(C)]
pub enum Shape { Empty, Circle { centre: Point, radius: f32 }, Pair(u8, u16) }

#[repr(u8)]
pub enum Token { End = 0, Stop = 7 }

#[repr(u8)]
pub enum Event { Key(u8), Click { x: u16, time: u64 } }

pub enum Reordered { Nothing, Three(u8, u32, u8) }

#[repr(C)]
pub union Word { pub whole: u32, pub bytes: [u8; 4] }

pub struct World {
    pub flag: bool,
    pub wide: u128,
    pub shapes: Vec<Shape>,
    pub names: HashMap<String, Event>,
    pub parent: Option<Box<World>>,
    pub wire: Wire,
    pub line: Line,
    pub token: Token,
    pub word: Word,
    pub reordered: Reordered,
    pub unit: (),
    pub r#struct: fn(u32) -> u32,
}

#[no_mangle]
pub extern "C" fn count(world: &World) -> usize {
    world.shapes.len() + world.names.len()
}
