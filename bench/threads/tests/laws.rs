//! Laws on published crates, which are not changed for it. Those in `racy` must fail.

use std::collections::BTreeMap;
use std::time::Duration;

use purecheck::prelude::*;

#[derive(Debug, Sample)]
enum Call {
    Insert(#[within(0..3)] u8, u8),
    Remove(#[within(0..3)] u8),
    Get(#[within(0..3)] u8),
}

fn on_model(model: &mut BTreeMap<u8, u8>, call: &Call) -> Option<u8> {
    match *call {
        Call::Insert(key, value) => model.insert(key, value).and(None),
        Call::Remove(key) => model.remove(&key),
        Call::Get(key) => model.get(&key).copied(),
    }
}

mod racy {
    use super::*;

    #[meta(threads)]
    fn loses_an_update() -> bool {
        threads::loses_an_update()
    }

    #[meta(threads)]
    fn skiplist_is_a_map() -> impl Checkable {
        let start = || (BTreeMap::new(), crossbeam_skiplist::SkipMap::new());
        purecheck::linearizable(start, any(), on_model, |map, call| match *call {
            Call::Insert(key, value) => Some(map.insert(key, value)).and(None),
            Call::Remove(key) => map.remove(&key).map(|it| *it.value()),
            Call::Get(key) => map.get(&key).map(|it| *it.value()),
        })
    }
}

mod sound {
    use super::*;

    #[meta(threads)]
    fn adds() -> bool {
        threads::adds()
    }

    #[meta(threads)]
    fn dashmap_is_a_map() -> impl Checkable {
        let start = || (BTreeMap::new(), dashmap::DashMap::new());
        purecheck::linearizable(start, any(), on_model, |map, call| match *call {
            Call::Insert(key, value) => map.insert(key, value).and(None),
            Call::Remove(key) => map.remove(&key).map(|it| it.1),
            Call::Get(key) => map.get(&key).map(|it| *it),
        })
    }

    #[meta(threads)]
    fn parking_lot_excludes() -> bool {
        let total = parking_lot::Mutex::new(0);
        std::thread::scope(|threads| {
            (0..3).for_each(|_| drop(threads.spawn(|| *total.lock() += 1)))
        });
        total.into_inner() == 3
    }

    #[meta(threads)]
    fn rayon_sums() -> bool {
        use rayon::prelude::*;
        (0..20_u32).into_par_iter().sum::<u32>() == 190
    }

    #[meta(threads)]
    fn tokio_wakes_after_an_hour() -> bool {
        tokio::runtime::Runtime::new().unwrap().block_on(async {
            let (sender, receiver) = tokio::sync::oneshot::channel();
            tokio::spawn(async {
                tokio::time::sleep(Duration::from_secs(3600)).await;
                sender.send(7)
            });
            receiver.await == Ok(7)
        })
    }
}
