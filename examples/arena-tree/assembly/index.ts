import { Arena } from "linmem/assembly";

@reprC
class TreeNode {
  key: i32;
  left: TreeNode | null;
  right: TreeNode | null;
}

@reprC
class Tree {
  root: TreeNode | null;
  count: u32;
}

const arena = Arena.growing(4096);

export function createTree(): Tree {
  return arena.alloc<Tree>();
}

/** Adds a key to a binary search tree, unless it is already there. */
export function insert(tree: Tree, key: i32): void {
  let parent: TreeNode | null = null;
  let next = tree.root;
  while (next) {
    if (key == next.key) return;
    parent = next;
    next = key < next.key ? next.left : next.right;
  }

  // Arena memory is zeroed, so both children start as null.
  const node = arena.alloc<TreeNode>();
  node.key = key;
  if (!parent) tree.root = node;
  else if (key < parent.key) parent.left = node;
  else parent.right = node;
  tree.count++;
}

export function usedBytes(): usize {
  return arena.used;
}

/** Takes back every tree at once, without visiting a node. */
export function reset(): void {
  arena.reset();
}
