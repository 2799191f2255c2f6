//! What a correct tree satisfies. A property returns `None` if its precondition is not met.

use super::{InvariantError, Mutant, Tree, delete, insert};

/// The verdict of `claim` on a valid tree. An invariant error is a failure.
fn if_valid(tree: Tree, claim: impl FnOnce(Tree) -> Result<bool, InvariantError>) -> Option<bool> {
    tree.is_valid().then(|| claim(tree) == Ok(true))
}

/// Insertion keeps a tree valid.
pub fn insert_valid(m: Mutant, t: Tree, k: i32, v: bool) -> Option<bool> {
    if_valid(t, |t| Ok(insert(m, t, k, v).is_valid()))
}

/// Deletion keeps a tree valid.
pub fn delete_valid(m: Mutant, t: Tree, k: i32) -> Option<bool> {
    if_valid(t, |t| Ok(delete(m, t, k)?.is_valid()))
}

/// Insertion sets its key and no other.
pub fn insert_post(m: Mutant, t: Tree, k: i32, k2: i32, v: bool) -> Option<bool> {
    if_valid(t, |t| {
        let expected = if k == k2 { Some(v) } else { t.get(k2) };
        Ok(insert(m, t, k, v).get(k2) == expected)
    })
}

/// Deletion removes its key and no other.
pub fn delete_post(m: Mutant, t: Tree, k: i32, k2: i32) -> Option<bool> {
    if_valid(t, |t| {
        let expected = if k == k2 { None } else { t.get(k2) };
        Ok(delete(m, t, k)?.get(k2) == expected)
    })
}

/// Insertion agrees with a sorted map.
pub fn insert_model(m: Mutant, t: Tree, k: i32, v: bool) -> Option<bool> {
    if_valid(t, |t| {
        let mut expected = t.model();
        expected.insert(k, v);
        Ok(insert(m, t, k, v).entries().into_iter().eq(expected))
    })
}

/// Deletion agrees with a sorted map.
pub fn delete_model(m: Mutant, t: Tree, k: i32) -> Option<bool> {
    if_valid(t, |t| {
        let mut expected = t.model();
        expected.remove(&k);
        Ok(delete(m, t, k)?.entries().into_iter().eq(expected))
    })
}

/// Insertions commute; on one key, the later wins.
pub fn insert_insert(m: Mutant, t: Tree, k: i32, k2: i32, v: bool, v2: bool) -> Option<bool> {
    if_valid(t, |t| {
        let actual = insert(m, insert(m, t.clone(), k2, v2), k, v);
        let mut expected = insert(m, t, k, v);
        if k != k2 {
            expected = insert(m, expected, k2, v2);
        }
        Ok(actual.entries() == expected.entries())
    })
}

/// An insertion commutes with an earlier deletion; on one key, the insertion wins.
pub fn insert_delete(m: Mutant, t: Tree, k: i32, k2: i32, v: bool) -> Option<bool> {
    if_valid(t, |t| {
        let actual = insert(m, delete(m, t.clone(), k2)?, k, v);
        let mut expected = insert(m, t, k, v);
        if k != k2 {
            expected = delete(m, expected, k2)?;
        }
        Ok(actual.entries() == expected.entries())
    })
}

/// A deletion commutes with an earlier insertion; on one key, the deletion wins.
pub fn delete_insert(m: Mutant, t: Tree, k: i32, k2: i32, v: bool) -> Option<bool> {
    if_valid(t, |t| {
        let actual = delete(m, insert(m, t.clone(), k2, v), k)?;
        let mut expected = delete(m, t, k)?;
        if k != k2 {
            expected = insert(m, expected, k2, v);
        }
        Ok(actual.entries() == expected.entries())
    })
}

/// Deletions commute.
pub fn delete_delete(m: Mutant, t: Tree, k: i32, k2: i32) -> Option<bool> {
    if_valid(t, |t| {
        let actual = delete(m, delete(m, t.clone(), k2)?, k)?;
        let expected = delete(m, delete(m, t, k)?, k2)?;
        Ok(actual.entries() == expected.entries())
    })
}
