//! Binary search trees, with 8 mutants and 18 properties.
//!
//! The design of the mutants and properties is that of the ETNA benchmark (Shi, Keles, Goldstein,
//! Pierce, Lampropoulos, ICFP 2023). A property returns `None` if its precondition is not met.

use std::cmp::Ordering::{Equal, Greater, Less};
use std::collections::BTreeMap;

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
    /// The entries, from left to right.
    pub fn entries(&self) -> Vec<(i32, bool)> {
        let mut entries = Vec::new();
        self.append_to(&mut entries);
        entries
    }

    /// The value at `key`.
    pub fn get(&self, key: i32) -> Option<bool> {
        let Node(left, k, v, right) = self else {
            return None;
        };
        match key.cmp(k) {
            Less => left.get(key),
            Equal => Some(*v),
            Greater => right.get(key),
        }
    }

    /// Whether the keys strictly increase from left to right.
    pub fn is_valid(&self) -> bool {
        self.is_ordered_between(i64::MIN, i64::MAX)
    }

    fn is_ordered_between(&self, low: i64, high: i64) -> bool {
        let Node(left, k, _, right) = self else {
            return true;
        };
        let k = i64::from(*k);
        low < k && k < high && left.is_ordered_between(low, k) && right.is_ordered_between(k, high)
    }

    fn append_to(&self, entries: &mut Vec<(i32, bool)>) {
        if let Node(left, k, v, right) = self {
            left.append_to(entries);
            entries.push((*k, *v));
            right.append_to(entries);
        }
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

fn model(tree: &Tree) -> BTreeMap<i32, bool> {
    tree.entries().into_iter().collect()
}

/// Insertion keeps a tree valid.
pub fn insert_valid(m: Mutant, t: Tree, k: i32, v: bool) -> Option<bool> {
    t.is_valid().then(|| insert(m, t, k, v).is_valid())
}

/// Deletion keeps a tree valid.
pub fn delete_valid(m: Mutant, t: Tree, k: i32) -> Option<bool> {
    t.is_valid().then(|| delete(m, t, k).is_valid())
}

/// The union of valid trees is valid.
pub fn union_valid(m: Mutant, t: Tree, t2: Tree) -> Option<bool> {
    (t.is_valid() && t2.is_valid()).then(|| union(m, t, t2).is_valid())
}

/// Insertion sets its key and no other.
pub fn insert_post(m: Mutant, t: Tree, k: i32, k2: i32, v: bool) -> Option<bool> {
    t.is_valid().then(|| {
        let expected = if k == k2 { Some(v) } else { t.get(k2) };
        insert(m, t, k, v).get(k2) == expected
    })
}

/// Deletion removes its key and no other.
pub fn delete_post(m: Mutant, t: Tree, k: i32, k2: i32) -> Option<bool> {
    t.is_valid().then(|| {
        let expected = if k == k2 { None } else { t.get(k2) };
        delete(m, t, k).get(k2) == expected
    })
}

/// A lookup in a union tries the first tree, then the second, which need not be valid.
pub fn union_post(m: Mutant, t: Tree, t2: Tree, k: i32) -> Option<bool> {
    t.is_valid().then(|| {
        let expected = t.get(k).or(t2.get(k));
        union(m, t, t2).get(k) == expected
    })
}

/// Insertion agrees with a sorted map.
pub fn insert_model(m: Mutant, t: Tree, k: i32, v: bool) -> Option<bool> {
    t.is_valid().then(|| {
        let mut expected = model(&t);
        expected.insert(k, v);
        insert(m, t, k, v).entries().into_iter().eq(expected)
    })
}

/// Deletion agrees with a sorted map.
pub fn delete_model(m: Mutant, t: Tree, k: i32) -> Option<bool> {
    t.is_valid().then(|| {
        let mut expected = model(&t);
        expected.remove(&k);
        delete(m, t, k).entries().into_iter().eq(expected)
    })
}

/// Union agrees with a sorted map.
pub fn union_model(m: Mutant, t: Tree, t2: Tree) -> Option<bool> {
    (t.is_valid() && t2.is_valid()).then(|| {
        let mut expected = model(&t2);
        expected.extend(t.entries());
        union(m, t, t2).entries().into_iter().eq(expected)
    })
}

/// Insertions commute; on one key, the later wins.
pub fn insert_insert(m: Mutant, t: Tree, k: i32, k2: i32, v: bool, v2: bool) -> Option<bool> {
    t.is_valid().then(|| {
        let actual = insert(m, insert(m, t.clone(), k2, v2), k, v);
        let mut expected = insert(m, t, k, v);
        if k != k2 {
            expected = insert(m, expected, k2, v2);
        }
        actual.entries() == expected.entries()
    })
}

/// An insertion commutes with an earlier deletion; on one key, the insertion wins.
pub fn insert_delete(m: Mutant, t: Tree, k: i32, k2: i32, v: bool) -> Option<bool> {
    t.is_valid().then(|| {
        let actual = insert(m, delete(m, t.clone(), k2), k, v);
        let mut expected = insert(m, t, k, v);
        if k != k2 {
            expected = delete(m, expected, k2);
        }
        actual.entries() == expected.entries()
    })
}

/// A deletion commutes with an earlier insertion; on one key, the deletion wins.
pub fn delete_insert(m: Mutant, t: Tree, k: i32, k2: i32, v: bool) -> Option<bool> {
    t.is_valid().then(|| {
        let actual = delete(m, insert(m, t.clone(), k2, v), k);
        let mut expected = delete(m, t, k);
        if k != k2 {
            expected = insert(m, expected, k2, v);
        }
        actual.entries() == expected.entries()
    })
}

/// Deletions commute.
pub fn delete_delete(m: Mutant, t: Tree, k: i32, k2: i32) -> Option<bool> {
    t.is_valid().then(|| {
        let actual = delete(m, delete(m, t.clone(), k2), k);
        let expected = delete(m, delete(m, t, k), k2);
        actual.entries() == expected.entries()
    })
}

/// Inserting into a union is inserting into its first tree.
pub fn insert_union(m: Mutant, t: Tree, t2: Tree, k: i32, v: bool) -> Option<bool> {
    (t.is_valid() && t2.is_valid()).then(|| {
        let actual = insert(m, union(m, t.clone(), t2.clone()), k, v);
        let expected = union(m, insert(m, t, k, v), t2);
        actual.entries() == expected.entries()
    })
}

/// Deleting from a union is deleting from both trees.
pub fn delete_union(m: Mutant, t: Tree, t2: Tree, k: i32) -> Option<bool> {
    (t.is_valid() && t2.is_valid()).then(|| {
        let actual = delete(m, union(m, t.clone(), t2.clone()), k);
        let expected = union(m, delete(m, t, k), delete(m, t2, k));
        actual.entries() == expected.entries()
    })
}

/// Inserting into a union is deleting from its first tree and inserting into its second.
pub fn union_delete_insert(m: Mutant, t: Tree, t2: Tree, k: i32, v: bool) -> Option<bool> {
    (t.is_valid() && t2.is_valid()).then(|| {
        let actual = union(m, delete(m, t.clone(), k), insert(m, t2.clone(), k, v));
        let expected = insert(m, union(m, t, t2), k, v);
        actual.entries() == expected.entries()
    })
}

/// The union of a tree with itself has that tree's entries.
pub fn union_idempotent(m: Mutant, t: Tree) -> Option<bool> {
    t.is_valid().then(|| {
        let expected = t.entries();
        union(m, t.clone(), t).entries() == expected
    })
}

/// Union is associative, down to the shape of the result.
pub fn union_associative(m: Mutant, t: Tree, t2: Tree, t3: Tree) -> Option<bool> {
    (t.is_valid() && t2.is_valid() && t3.is_valid()).then(|| {
        let leftwards = union(m, union(m, t.clone(), t2.clone()), t3.clone());
        leftwards == union(m, t, union(m, t2, t3))
    })
}

/// Invokes `callback!(None, property, (argument: Type, ...));` for each property.
#[macro_export]
macro_rules! bst_properties {
    ($callback:ident) => {
        $callback!(None, insert_valid, (t: Tree, k: i32, v: bool));
        $callback!(None, delete_valid, (t: Tree, k: i32));
        $callback!(None, union_valid, (t: Tree, t2: Tree));
        $callback!(None, insert_post, (t: Tree, k: i32, k2: i32, v: bool));
        $callback!(None, delete_post, (t: Tree, k: i32, k2: i32));
        $callback!(None, union_post, (t: Tree, t2: Tree, k: i32));
        $callback!(None, insert_model, (t: Tree, k: i32, v: bool));
        $callback!(None, delete_model, (t: Tree, k: i32));
        $callback!(None, union_model, (t: Tree, t2: Tree));
        $callback!(None, insert_insert, (t: Tree, k: i32, k2: i32, v: bool, v2: bool));
        $callback!(None, insert_delete, (t: Tree, k: i32, k2: i32, v: bool));
        $callback!(None, delete_insert, (t: Tree, k: i32, k2: i32, v: bool));
        $callback!(None, delete_delete, (t: Tree, k: i32, k2: i32));
        $callback!(None, insert_union, (t: Tree, t2: Tree, k: i32, v: bool));
        $callback!(None, delete_union, (t: Tree, t2: Tree, k: i32));
        $callback!(None, union_delete_insert, (t: Tree, t2: Tree, k: i32, v: bool));
        $callback!(None, union_idempotent, (t: Tree));
        $callback!(None, union_associative, (t: Tree, t2: Tree, t3: Tree));
    };
}

/// Invokes `callback!(Variant, property, (argument: Type, ...));` for each of the 53 tasks.
#[macro_export]
macro_rules! bst_tasks {
    ($callback:ident) => {
        $callback!(Insert1, insert_post, (t: Tree, k: i32, k2: i32, v: bool));
        $callback!(Insert1, insert_model, (t: Tree, k: i32, v: bool));
        $callback!(Insert1, insert_insert, (t: Tree, k: i32, k2: i32, v: bool, v2: bool));
        $callback!(Insert1, delete_insert, (t: Tree, k: i32, k2: i32, v: bool));
        $callback!(Insert1, insert_union, (t: Tree, t2: Tree, k: i32, v: bool));
        $callback!(Insert1, union_delete_insert, (t: Tree, t2: Tree, k: i32, v: bool));
        $callback!(Insert2, insert_post, (t: Tree, k: i32, k2: i32, v: bool));
        $callback!(Insert2, insert_model, (t: Tree, k: i32, v: bool));
        $callback!(Insert2, insert_insert, (t: Tree, k: i32, k2: i32, v: bool, v2: bool));
        $callback!(Insert2, insert_delete, (t: Tree, k: i32, k2: i32, v: bool));
        $callback!(Insert2, delete_insert, (t: Tree, k: i32, k2: i32, v: bool));
        $callback!(Insert2, insert_union, (t: Tree, t2: Tree, k: i32, v: bool));
        $callback!(Insert2, union_delete_insert, (t: Tree, t2: Tree, k: i32, v: bool));
        $callback!(Insert3, insert_post, (t: Tree, k: i32, k2: i32, v: bool));
        $callback!(Insert3, insert_model, (t: Tree, k: i32, v: bool));
        $callback!(Insert3, insert_insert, (t: Tree, k: i32, k2: i32, v: bool, v2: bool));
        $callback!(Insert3, insert_delete, (t: Tree, k: i32, k2: i32, v: bool));
        $callback!(Insert3, insert_union, (t: Tree, t2: Tree, k: i32, v: bool));
        $callback!(Insert3, union_delete_insert, (t: Tree, t2: Tree, k: i32, v: bool));
        $callback!(Delete4, delete_post, (t: Tree, k: i32, k2: i32));
        $callback!(Delete4, delete_model, (t: Tree, k: i32));
        $callback!(Delete4, insert_delete, (t: Tree, k: i32, k2: i32, v: bool));
        $callback!(Delete4, delete_insert, (t: Tree, k: i32, k2: i32, v: bool));
        $callback!(Delete4, delete_delete, (t: Tree, k: i32, k2: i32));
        $callback!(Delete4, delete_union, (t: Tree, t2: Tree, k: i32));
        $callback!(Delete4, union_delete_insert, (t: Tree, t2: Tree, k: i32, v: bool));
        $callback!(Delete5, delete_post, (t: Tree, k: i32, k2: i32));
        $callback!(Delete5, delete_model, (t: Tree, k: i32));
        $callback!(Delete5, delete_insert, (t: Tree, k: i32, k2: i32, v: bool));
        $callback!(Delete5, delete_delete, (t: Tree, k: i32, k2: i32));
        $callback!(Delete5, delete_union, (t: Tree, t2: Tree, k: i32));
        $callback!(Delete5, union_delete_insert, (t: Tree, t2: Tree, k: i32, v: bool));
        $callback!(Union6, union_valid, (t: Tree, t2: Tree));
        $callback!(Union6, union_post, (t: Tree, t2: Tree, k: i32));
        $callback!(Union6, union_model, (t: Tree, t2: Tree));
        $callback!(Union6, insert_union, (t: Tree, t2: Tree, k: i32, v: bool));
        $callback!(Union6, delete_union, (t: Tree, t2: Tree, k: i32));
        $callback!(Union6, union_delete_insert, (t: Tree, t2: Tree, k: i32, v: bool));
        $callback!(Union6, union_idempotent, (t: Tree));
        $callback!(Union6, union_associative, (t: Tree, t2: Tree, t3: Tree));
        $callback!(Union7, union_valid, (t: Tree, t2: Tree));
        $callback!(Union7, union_post, (t: Tree, t2: Tree, k: i32));
        $callback!(Union7, union_model, (t: Tree, t2: Tree));
        $callback!(Union7, insert_union, (t: Tree, t2: Tree, k: i32, v: bool));
        $callback!(Union7, delete_union, (t: Tree, t2: Tree, k: i32));
        $callback!(Union7, union_delete_insert, (t: Tree, t2: Tree, k: i32, v: bool));
        $callback!(Union7, union_associative, (t: Tree, t2: Tree, t3: Tree));
        $callback!(Union8, union_post, (t: Tree, t2: Tree, k: i32));
        $callback!(Union8, union_model, (t: Tree, t2: Tree));
        $callback!(Union8, insert_union, (t: Tree, t2: Tree, k: i32, v: bool));
        $callback!(Union8, delete_union, (t: Tree, t2: Tree, k: i32));
        $callback!(Union8, union_delete_insert, (t: Tree, t2: Tree, k: i32, v: bool));
        $callback!(Union8, union_associative, (t: Tree, t2: Tree, t3: Tree));
    };
}
