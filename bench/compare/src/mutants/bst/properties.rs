//! What a correct tree satisfies. A property returns `None` if its precondition is not met.

use super::{Mutant, Tree, delete, insert, union};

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
        let mut expected = t.model();
        expected.insert(k, v);
        insert(m, t, k, v).entries().into_iter().eq(expected)
    })
}

/// Deletion agrees with a sorted map.
pub fn delete_model(m: Mutant, t: Tree, k: i32) -> Option<bool> {
    t.is_valid().then(|| {
        let mut expected = t.model();
        expected.remove(&k);
        delete(m, t, k).entries().into_iter().eq(expected)
    })
}

/// Union agrees with a sorted map.
pub fn union_model(m: Mutant, t: Tree, t2: Tree) -> Option<bool> {
    (t.is_valid() && t2.is_valid()).then(|| {
        let mut expected = t2.model();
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
