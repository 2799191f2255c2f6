//! Collections without repeats, of a stated size.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::hash::{BuildHasher, Hash};

use super::lists::{LengthRange, Lengths};
use super::{Generator, IntoGenerator};
use crate::report::grouped;
use crate::source::{Contents, Draw, Source, Spares, broken};

/// How many scattered spare values are tried for a duplicate: if the least size needs the element, and
/// if not.
const NEEDED_PATIENCE: usize = 20_000;
const PATIENCE: usize = 32;

/// How often a collection may redraw a random duplicate, per element.
const RETRIES: usize = 4;

/// What is being filled with values of type `K`.
trait Collection<K> {
    fn keeps_order(&self) -> bool {
        false
    }

    /// Whether an element is a key with a value.
    fn has_pairs(&self) -> bool {
        false
    }

    fn has(&self, key: &K) -> bool;

    fn add(&mut self, key: K, source: &mut Source) -> Draw<()>;
}

fn fill<G: Generator>(
    source: &mut Source,
    keys: &G,
    lengths: Lengths,
    collection: &mut dyn Collection<G::Value>,
) -> Draw<()> {
    let start = source.recorder.mark();
    let bounds @ (least, _) = lengths.bounds(source)?;
    let name = std::any::type_name::<(G, Lengths)>();
    let (count, outer) = source.open_list(name, bounds, Contents::Unknown);
    let (mut spares, mut retries) = ([None, None], RETRIES * count);
    let (keeps_order, has_pairs) = (collection.keeps_order(), collection.has_pairs());
    let mut add = |source: &mut Source, size: usize| {
        let mark = source.recorder.mark();
        let mut key = source.draw(keys)?;
        let mut is_known = collection.has(&key);
        while is_known && retries > 0 && source.retry(mark, 0) {
            (key, retries) = (source.draw(keys)?, retries - 1);
            is_known = collection.has(&key);
        }
        if is_known {
            let patience = if size < least {
                (size + 8 * PATIENCE, NEEDED_PATIENCE)
            } else {
                (size + PATIENCE, PATIENCE)
            };
            let new = &mut |it: &mut Source| {
                // A value that the enumeration repeats was offered in an earlier pass, so the
                // collection has it.
                it.draw(keys).ok().filter(|key| !it.origin().is_repeat() && !collection.has(key))
            };
            // Stored inputs rely on the plain spares coming first. Nested ones are the last resort.
            let mut find = |may_nest: bool| {
                let spares = spares[usize::from(may_nest)]
                    .get_or_insert_with(|| Spares::for_case(source, may_nest));
                spares.as_mut()?.find(patience, new)
            };
            match find(false).or_else(|| (size < least).then(|| find(true))?) {
                Some(spare) => key = spare,
                None if size >= least => return Ok(false),
                None => return Err(broken(source, too_few(size, least))),
            }
        }
        collection.add(key, source).map(|()| true)
    };
    let mut added = Ok(true);
    for size in 0..count {
        let scope = source.open_element(name);
        if has_pairs {
            source.tuple(2);
        }
        let before = (!keeps_order).then(|| source.recorder.digest.start_unordered());
        added = add(source, size);
        source.recorder.digest.end_unordered(before.unwrap_or(0));
        source.close(scope);
        if !matches!(added, Ok(true)) {
            break;
        }
    }
    source.close(outer);
    if spares[0].is_some() {
        source.recorder.note_duplicate(start, count);
    }
    lengths.account_for(source, count, added.map(drop))
}

fn too_few(found: usize, least: usize) -> String {
    let (found, least) = (grouped(found as u64), grouped(least as u64));
    format!("it needs {least} different elements, and only {found} were found")
}

/// The generator that [`set_of`] gives.
#[derive(Clone, Copy)]
pub struct SetOf<G>(G, Lengths);

/// A `BTreeSet` of values of `element`, with a size in `sizes`.
///
/// No case is discarded to get there. If there are too few values for the least size, the law is
/// `Unstated`.
///
/// ```
/// # use purecheck_core as purecheck;
/// use purecheck::{Generator, any, set_of};
///
/// assert!(set_of(any::<u8>(), 250..).generate(50).iter().all(|set| set.len() >= 250));
/// ```
#[track_caller]
pub fn set_of<G: IntoGenerator<Value: Ord>>(
    element: G,
    sizes: impl LengthRange,
) -> SetOf<G::Generator> {
    SetOf(element.into_generator(), Lengths::of(&sizes))
}

impl<K: Ord> Collection<K> for BTreeSet<K> {
    fn has(&self, key: &K) -> bool {
        self.contains(key)
    }

    fn add(&mut self, key: K, _: &mut Source) -> Draw<()> {
        self.insert(key);
        Ok(())
    }
}

impl<G: Generator<Value: Ord>> Generator for SetOf<G> {
    type Value = BTreeSet<G::Value>;

    fn draw(&self, source: &mut Source) -> Draw<Self::Value> {
        let mut set = BTreeSet::new();
        fill(source, &self.0, self.1, &mut set).map(|()| set)
    }
}

/// The generator that [`map_of`] gives.
#[derive(Clone, Copy)]
pub struct MapOf<K, V>(K, V, Lengths);

/// A `BTreeMap` with a size in `sizes`, whose keys are drawn as by [`set_of`].
///
/// ```
/// # use purecheck_core as purecheck;
/// use purecheck::{Generator, any, map_of};
///
/// let maps = map_of('a'..='z', any::<u32>(), 3..=3).generate(100);
/// assert!(maps.iter().all(|map| map.len() == 3));
/// ```
#[track_caller]
pub fn map_of<K: IntoGenerator<Value: Ord>, V: IntoGenerator>(
    key: K,
    value: V,
    sizes: impl LengthRange,
) -> MapOf<K::Generator, V::Generator> {
    MapOf(key.into_generator(), value.into_generator(), Lengths::of(&sizes))
}

impl<K: Ord, V: Generator> Collection<K> for (BTreeMap<K, V::Value>, &V) {
    fn has_pairs(&self) -> bool {
        true
    }

    fn has(&self, key: &K) -> bool {
        self.0.contains_key(key)
    }

    fn add(&mut self, key: K, source: &mut Source) -> Draw<()> {
        self.0.insert(key, source.draw(self.1)?);
        Ok(())
    }
}

impl<K: Generator<Value: Ord>, V: Generator> Generator for MapOf<K, V> {
    type Value = BTreeMap<K::Value, V::Value>;

    fn draw(&self, source: &mut Source) -> Draw<Self::Value> {
        let mut map = (BTreeMap::new(), &self.1);
        fill(source, &self.0, self.2, &mut map).map(|()| map.0)
    }
}

/// The generator that [`distinct_vec_of`] gives.
#[derive(Clone, Copy)]
pub struct DistinctVecOf<G>(G, Lengths);

/// A `Vec` without equal elements, drawn as by [`set_of`]. Collect it to get a `HashSet`.
///
/// ```
/// # use purecheck_core as purecheck;
/// use purecheck::{Generator, distinct_vec_of};
///
/// let pairs = distinct_vec_of(0..5_u8, 2..=2).generate(100);
/// assert!(pairs.iter().all(|pair| pair[0] != pair[1]));
/// ```
#[track_caller]
pub fn distinct_vec_of<G: IntoGenerator<Value: Eq + Hash>>(
    element: G,
    lengths: impl LengthRange,
) -> DistinctVecOf<G::Generator> {
    DistinctVecOf(element.into_generator(), Lengths::of(&lengths))
}

/// The elements, and the positions of those with each hash.
struct Indexed<K>(Vec<K>, HashMap<u64, Vec<usize>>);

impl<K: Eq + Hash> Collection<K> for Indexed<K> {
    fn keeps_order(&self) -> bool {
        true
    }

    fn has(&self, key: &K) -> bool {
        let alike = self.1.get(&self.1.hasher().hash_one(key));
        alike.is_some_and(|alike| alike.iter().any(|&at| self.0[at] == *key))
    }

    fn add(&mut self, key: K, _: &mut Source) -> Draw<()> {
        self.1.entry(self.1.hasher().hash_one(&key)).or_default().push(self.0.len());
        self.0.push(key);
        Ok(())
    }
}

impl<G: Generator<Value: Eq + Hash>> Generator for DistinctVecOf<G> {
    type Value = Vec<G::Value>;

    fn draw(&self, source: &mut Source) -> Draw<Self::Value> {
        let mut list = Indexed(Vec::new(), HashMap::new());
        fill(source, &self.0, self.1, &mut list).map(|()| list.0)
    }
}
