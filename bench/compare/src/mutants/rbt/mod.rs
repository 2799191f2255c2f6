//! Red-black trees (Okasaki's insertion, Kahrs's deletion), with 15 mutants and 10 properties.
//!
//! The design of the mutants and properties is that of the ETNA benchmark (Shi, Keles, Goldstein,
//! Pierce, Lampropoulos, ICFP 2023).

pub mod properties;
mod tasks;

use std::cmp::Ordering::{Equal, Greater, Less};

use Color::{Black, Red};
use Tree::{Leaf, Node};

/// The color of a node.
#[derive(Clone, Copy, Debug, PartialEq, purecheck::Sample)]
pub enum Color {
    /// Has no red child.
    Red,
    /// Counts towards the black height.
    Black,
}

/// A map from `i32` to `bool`.
#[derive(Clone, Debug, PartialEq, purecheck::Sample)]
pub enum Tree {
    /// The empty tree.
    Leaf,
    /// Color, left subtree, key, value, right subtree.
    Node(Color, Box<Tree>, i32, bool, Box<Tree>),
}

/// The bug to inject.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mutant {
    /// No bug.
    None,
    /// Insertion returns the new entry alone.
    Insert1,
    /// Insertion treats a greater key as equal.
    Insert2,
    /// Insertion keeps the old value of an equal key.
    Insert3,
    /// Deletion keeps only the subtree it descends into.
    Delete4,
    /// Deletion descends to the wrong side.
    Delete5,
    /// A new node is black.
    MiscolorInsert,
    /// Insertion does not balance after going left.
    NoBalanceInsert1,
    /// Insertion does not balance after going right, and blackens that subtree's root.
    NoBalanceInsert2,
    /// Deletion does not blacken the root.
    MiscolorDelete,
    /// Repairing a short left subtree does not redden the far nephew.
    MiscolorBalLeft,
    /// Repairing a short right subtree does not redden the far nephew.
    MiscolorBalRight,
    /// Joining red nodes around a red middle gives black children.
    MiscolorJoin1,
    /// Joining black nodes around a red middle gives red children.
    MiscolorJoin2,
    /// The left-left rotation exchanges its last two subtrees.
    SwapCd,
    /// The right-left rotation exchanges its middle two subtrees.
    SwapBc,
}

/// A shape that no valid tree has, met during deletion.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct InvariantError;

type Entry = (i32, bool);

impl Tree {
    /// Whether the tree is ordered and balanced, and its root is not red.
    pub fn is_valid(&self) -> bool {
        !self.is(Red) && self.is_ordered() && self.black_height().is_some()
    }

    /// The black nodes on each path, unless paths differ or a red node has a red child.
    fn black_height(&self) -> Option<usize> {
        let Node(color, left, _, _, right) = self else {
            return Some(0);
        };
        let height = left.black_height()?;
        if right.black_height()? != height {
            return None;
        }
        match color {
            Red if left.is(Red) || right.is(Red) => None,
            Red => Some(height),
            Black => Some(height + 1),
        }
    }

    /// Whether the root is a node of this color.
    fn is(&self, color: Color) -> bool {
        matches!(self, Node(c, ..) if *c == color)
    }

    /// Copies of the root's parts, if it is a node of this color.
    fn parts(&self, color: Color) -> Option<(Tree, Entry, Tree)> {
        match self {
            Node(c, left, k, v, right) if *c == color => {
                Some((Tree::clone(left), (*k, *v), Tree::clone(right)))
            }
            _ => None,
        }
    }

    fn painted(self, color: Color) -> Tree {
        match self {
            Leaf => Leaf,
            Node(_, left, k, v, right) => Node(color, left, k, v, right),
        }
    }

    fn reddened(self) -> Result<Tree, InvariantError> {
        if self.is(Black) { Ok(self.painted(Red)) } else { Err(InvariantError) }
    }
}

fn node(color: Color, left: Tree, (key, value): Entry, right: Tree) -> Tree {
    Node(color, Box::new(left), key, value, Box::new(right))
}

/// `tree` with `key` set to `value`.
pub fn insert(m: Mutant, tree: Tree, key: i32, value: bool) -> Tree {
    insert_below(m, tree, key, value).painted(Black)
}

fn insert_below(m: Mutant, tree: Tree, key: i32, value: bool) -> Tree {
    let Node(color, left, k, v, right) = tree else {
        let color = match m {
            Mutant::MiscolorInsert => Black,
            _ => Red,
        };
        return node(color, Leaf, (key, value), Leaf);
    };
    let descend = |subtree| insert_below(m, subtree, key, value);
    match (m, key.cmp(&k)) {
        (Mutant::Insert1, _) => node(Red, Leaf, (key, value), Leaf),
        (Mutant::Insert2, Greater) => Node(color, left, k, value, right),
        (Mutant::Insert3, Equal) => Node(color, left, k, v, right),
        (Mutant::NoBalanceInsert1, Less) => node(color, descend(*left), (k, v), *right),
        (Mutant::NoBalanceInsert2, Greater) => {
            node(color, *left, (k, v), insert(m, *right, key, value))
        }
        (_, Less) => balance(m, color, descend(*left), (k, v), *right),
        (_, Equal) => Node(color, left, k, value, right),
        (_, Greater) => balance(m, color, *left, (k, v), descend(*right)),
    }
}

/// `tree` without `key`.
pub fn delete(m: Mutant, tree: Tree, key: i32) -> Result<Tree, InvariantError> {
    let tree = delete_below(m, tree, key)?;
    Ok(match m {
        Mutant::MiscolorDelete => tree,
        _ => tree.painted(Black),
    })
}

fn delete_below(m: Mutant, tree: Tree, key: i32) -> Result<Tree, InvariantError> {
    let Node(_, left, k, v, right) = tree else {
        return Ok(Leaf);
    };
    let descend = |subtree| delete_below(m, subtree, key);
    let side = match m {
        Mutant::Delete5 => k.cmp(&key),
        _ => key.cmp(&k),
    };
    match (m, side) {
        (Mutant::Delete4, Less) => descend(*left),
        (Mutant::Delete4, Greater) => descend(*right),
        (_, Less) if left.is(Black) => balance_left(m, descend(*left)?, (k, v), *right),
        (_, Less) => Ok(node(Red, descend(*left)?, (k, v), *right)),
        (_, Equal) => join(m, *left, *right),
        (_, Greater) if right.is(Black) => balance_right(m, *left, (k, v), descend(*right)?),
        (_, Greater) => Ok(node(Red, *left, (k, v), descend(*right)?)),
    }
}

/// A node, rotated if it is black and has a red child with a red child.
fn balance(m: Mutant, color: Color, left: Tree, entry: Entry, right: Tree) -> Tree {
    if color == Red {
        return node(Red, left, entry, right);
    }
    let rotated = |a, x, b, y, c, z, d| node(Red, node(Black, a, x, b), y, node(Black, c, z, d));
    if let Some((outer, child, inner)) = left.parts(Red) {
        if let Some((a, x, b)) = outer.parts(Red) {
            return match m {
                Mutant::SwapCd => rotated(a, x, b, child, right, entry, inner),
                _ => rotated(a, x, b, child, inner, entry, right),
            };
        }
        if let Some((b, y, c)) = inner.parts(Red) {
            return rotated(outer, child, b, y, c, entry, right);
        }
    }
    if let Some((inner, child, outer)) = right.parts(Red) {
        if let Some((b, y, c)) = inner.parts(Red) {
            return match m {
                Mutant::SwapBc => rotated(left, entry, c, y, b, child, outer),
                _ => rotated(left, entry, b, y, c, child, outer),
            };
        }
        if let Some((c, z, d)) = outer.parts(Red) {
            return rotated(left, entry, inner, child, c, z, d);
        }
    }
    node(Black, left, entry, right)
}

/// A node whose left subtree is one black node short, repaired.
fn balance_left(m: Mutant, left: Tree, x: Entry, right: Tree) -> Result<Tree, InvariantError> {
    if left.is(Red) {
        return Ok(node(Red, left.painted(Black), x, right));
    }
    if right.is(Black) {
        return Ok(balance(m, Black, left, x, right.painted(Red)));
    }
    let (near, z, far) = right.parts(Red).ok_or(InvariantError)?;
    let (a, y, b) = near.parts(Black).ok_or(InvariantError)?;
    let far = match m {
        Mutant::MiscolorBalLeft => far,
        _ => far.reddened()?,
    };
    let right = balance(m, Black, b, z, far);
    Ok(node(Red, node(Black, left, x, a), y, right))
}

/// A node whose right subtree is one black node short, repaired.
fn balance_right(m: Mutant, left: Tree, z: Entry, right: Tree) -> Result<Tree, InvariantError> {
    if right.is(Red) {
        return Ok(node(Red, left, z, right.painted(Black)));
    }
    if left.is(Black) {
        return Ok(balance(m, Black, left.painted(Red), z, right));
    }
    let (far, x, near) = left.parts(Red).ok_or(InvariantError)?;
    let (b, y, c) = near.parts(Black).ok_or(InvariantError)?;
    let far = match m {
        Mutant::MiscolorBalRight => far,
        _ => far.reddened()?,
    };
    let left = balance(m, Black, far, x, b);
    Ok(node(Red, left, y, node(Black, c, z, right)))
}

/// The entries of `p` followed by those of `q`, which has the same black height.
fn join(m: Mutant, p: Tree, q: Tree) -> Result<Tree, InvariantError> {
    match (p, q) {
        (Leaf, tree) | (tree, Leaf) => Ok(tree),
        (p @ Node(Black, ..), Node(Red, c, k, v, d)) => Ok(node(Red, join(m, p, *c)?, (k, v), *d)),
        (Node(Red, a, k, v, b), q @ Node(Black, ..)) => Ok(node(Red, *a, (k, v), join(m, *b, q)?)),
        (Node(color, a, xk, xv, b), Node(_, c, yk, yv, d)) => {
            let (x, y) = ((xk, xv), (yk, yv));
            match (color, join(m, *b, *c)?) {
                (_, Node(Red, b, k, v, c)) => {
                    let color = match (m, color) {
                        (Mutant::MiscolorJoin1, Red) => Black,
                        (Mutant::MiscolorJoin2, Black) => Red,
                        _ => color,
                    };
                    let (left, right) = (node(color, *a, x, *b), node(color, *c, y, *d));
                    Ok(node(Red, left, (k, v), right))
                }
                (Red, middle) => Ok(node(Red, *a, x, node(Red, middle, y, *d))),
                (Black, middle) => balance_left(m, *a, x, node(Black, middle, y, *d)),
            }
        }
    }
}
