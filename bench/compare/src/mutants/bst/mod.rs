//! Binary search trees, with 8 mutants and 18 properties.
//!
//! The design of the mutants and properties is that of the ETNA benchmark (Shi, Keles, Goldstein,
//! Pierce, Lampropoulos, ICFP 2023).

pub mod properties;
mod tasks;

use std::cmp::Ordering::{Equal, Greater, Less};

use Tree::{Leaf, Node};

/// A map from `i32` to `bool`.
#[derive(Clone, Debug, PartialEq, purecheck::Sample)]
pub enum Tree {
    /// The empty tree.
    Leaf,
    /// Left subtree, key, value, right subtree.
    Node(Box<Tree>, i32, bool, Box<Tree>),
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
    /// Union ignores keys.
    Union6,
    /// Union compares only the roots, and loses its left bias.
    Union7,
    /// Union splits only the second tree's left subtree, and loses its left bias.
    Union8,
}

impl Tree {
    /// Whether the tree is ordered.
    pub fn is_valid(&self) -> bool {
        self.is_ordered()
    }
}

fn node(left: Tree, key: i32, value: bool, right: Tree) -> Tree {
    Node(Box::new(left), key, value, Box::new(right))
}

/// `tree` with `key` set to `value`.
pub fn insert(m: Mutant, tree: Tree, key: i32, value: bool) -> Tree {
    let Node(left, k, v, right) = tree else {
        return node(Leaf, key, value, Leaf);
    };
    match (m, key.cmp(&k)) {
        (Mutant::Insert1, _) => node(Leaf, key, value, Leaf),
        (Mutant::Insert2, Greater) => Node(left, k, value, right),
        (Mutant::Insert3, Equal) => Node(left, k, v, right),
        (_, Less) => node(insert(m, *left, key, value), k, v, *right),
        (_, Equal) => Node(left, k, value, right),
        (_, Greater) => node(*left, k, v, insert(m, *right, key, value)),
    }
}

/// `tree` without `key`.
pub fn delete(m: Mutant, tree: Tree, key: i32) -> Tree {
    let Node(left, k, v, right) = tree else {
        return Leaf;
    };
    let side = match m {
        Mutant::Delete5 => k.cmp(&key),
        _ => key.cmp(&k),
    };
    match (m, side) {
        (Mutant::Delete4, Less) => delete(m, *left, key),
        (Mutant::Delete4, Greater) => delete(m, *right, key),
        (_, Less) => node(delete(m, *left, key), k, v, *right),
        (_, Equal) => join(*left, *right),
        (_, Greater) => node(*left, k, v, delete(m, *right, key)),
    }
}

/// The entries of both trees; `a` wins where they share a key.
pub fn union(m: Mutant, a: Tree, b: Tree) -> Tree {
    match (a, b) {
        (Leaf, tree) | (tree, Leaf) => tree,
        (Node(al, ak, av, ar), Node(bl, bk, bv, br)) => match (m, ak.cmp(&bk)) {
            (Mutant::Union6, _) | (Mutant::Union7, Less) => {
                node(*al, ak, av, node(union(m, *ar, *bl), bk, bv, *br))
            }
            (Mutant::Union7 | Mutant::Union8, Equal) => {
                node(union(m, *al, *bl), ak, av, union(m, *ar, *br))
            }
            (Mutant::Union7 | Mutant::Union8, Greater) => {
                union(m, Node(bl, bk, bv, br), Node(al, ak, av, ar))
            }
            (Mutant::Union8, Less) => {
                let (below, above) = split(*bl, ak);
                let rest = node(above, bk, bv, *br);
                node(union(m, *al, below), ak, av, union(m, *ar, rest))
            }
            _ => {
                let (below, above) = split(Node(bl, bk, bv, br), ak);
                node(union(m, *al, below), ak, av, union(m, *ar, above))
            }
        },
    }
}

/// The entries of `a` followed by those of `b`.
fn join(a: Tree, b: Tree) -> Tree {
    match (a, b) {
        (Leaf, tree) | (tree, Leaf) => tree,
        (Node(al, ak, av, ar), Node(bl, bk, bv, br)) => {
            node(*al, ak, av, node(join(*ar, *bl), bk, bv, *br))
        }
    }
}

/// The parts of `tree` strictly below and strictly above `key`.
fn split(tree: Tree, key: i32) -> (Tree, Tree) {
    (below(tree.clone(), key), above(tree, key))
}

fn below(tree: Tree, key: i32) -> Tree {
    match tree {
        Leaf => Leaf,
        Node(left, k, _, _) if k >= key => below(*left, key),
        Node(left, k, v, right) => node(*left, k, v, below(*right, key)),
    }
}

fn above(tree: Tree, key: i32) -> Tree {
    match tree {
        Leaf => Leaf,
        Node(_, k, _, right) if k <= key => above(*right, key),
        Node(left, k, v, right) => node(above(*left, key), k, v, *right),
    }
}
