//! Types that hold others.

use std::borrow::Cow;
use std::cell::{Cell, OnceCell, RefCell, UnsafeCell};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet, LinkedList, VecDeque};
use std::hash::{BuildHasher, Hash};
use std::mem::ManuallyDrop;
use std::num::{Saturating, Wrapping};
use std::ops::{
    Bound, ControlFlow, Range, RangeFrom, RangeFull, RangeInclusive, RangeTo, RangeToInclusive,
};
use std::panic::AssertUnwindSafe;
use std::pin::Pin;
use std::rc::Rc;
use std::sync::{Arc, Mutex, OnceLock, RwLock};

use super::{Sample, any, build, sums, via};
use crate::case::notes;
use crate::generator::{for_tuples, list};
use crate::source::{Contents, Draw, Layout, Source};

impl<T: Sample> Sample for Vec<T> {
    fn sample(source: &mut Source) -> Draw<Self> {
        list(source, &any::<T>(), (0, usize::MAX), Contents::Of(Self::sample_layout))
    }

    fn sample_layout() -> Layout {
        Layout::of::<Self>(const { &[&[], &[T::sample_layout]] })
    }
}

/// Part of it is pushed at the front, so that equal deques differ in where their buffers wrap.
impl<T: Sample> Sample for VecDeque<T> {
    fn sample(source: &mut Source) -> Draw<Self> {
        let mut deque = Self::from(source.any::<Vec<T>>()?);
        let mut rest = deque.split_off(source.integer(0, deque.len() as i128) as usize);
        deque.into_iter().rev().for_each(|item| rest.push_front(item));
        if let (front, [_, ..]) = rest.as_slices() {
            notes::remark(|| {
                format!("a deque here wraps: `as_slices` splits it after {}", front.len())
            });
        }
        Ok(rest)
    }

    fn sample_layout() -> Layout {
        Vec::<T>::sample_layout()
    }
}

impl<T: Sample, const N: usize> Sample for [T; N] {
    fn sample(source: &mut Source) -> Draw<Self> {
        let items = list(source, &any::<T>(), (N, N), Contents::Of(Self::sample_layout))?;
        Ok(items.try_into().unwrap_or_else(|_| unreachable!("the length is fixed")))
    }

    fn sample_layout() -> Layout {
        Layout::of::<Self>(if N == 0 { &[&[]] } else { const { &[&[T::sample_layout]] } })
    }
}

sums! {
    Option<T>: None, Some(T);
    Result<T, E>: Ok(T), Err(E);
    Bound<T>: Unbounded, Included(T), Excluded(T);
    ControlFlow<B, C>: Continue(C), Break(B);
}

macro_rules! tuple_sample {
    ($($name:ident $field:tt)*) => {
        impl<$($name: Sample),*> Sample for ($($name,)*) {
            #[inline]
            fn sample(source: &mut Source) -> Draw<Self> {
                source.tuple(const { [$($field),*].len() });
                // Unoptimised, each `?` would be a call.
                Ok(($(match source.any::<$name>() {
                    Ok(field) => field,
                    Err(none) => return Err(none),
                },)*))
            }

            fn sample_layout() -> Layout {
                Layout::of::<Self>(const { &[&[$($name::sample_layout),*]] })
            }
        }
    };
}
for_tuples!(tuple_sample);

macro_rules! sets {
    ($([$($generics:tt)*] $type:ty: $element:ty;)*) => {$(
        impl<$($generics)*> Sample for $type {
            fn sample(source: &mut Source) -> Draw<Self> {
                let (mark, list) = (source.recorder.mark(), source.any::<Vec<$element>>()?);
                let (length, set) = (list.len(), Self::from_iter(list));
                if set.len() < length {
                    source.recorder.note_duplicate(mark, set.len());
                }
                Ok(set)
            }

            fn sample_layout() -> Layout {
                Vec::<$element>::sample_layout()
            }
        }
    )*};
}
sets! {
    [T: Sample + Ord] BTreeSet<T>: T;
    [K: Sample + Ord, V: Sample] BTreeMap<K, V>: (K, V);
    [T: Sample + Eq + Hash, S: BuildHasher + Default] HashSet<T, S>: T;
    [K: Sample + Eq + Hash, V: Sample, S: BuildHasher + Default] HashMap<K, V, S>: (K, V);
}

via! {
    [T: Sample] Box<T>: T => Box::new;
    [T: Sample] Rc<T>: T => Rc::new;
    [T: Sample] Arc<T>: T => Arc::new;
    [T: Sample] Pin<Rc<T>>: T => Rc::pin;
    [T: Sample] Pin<Arc<T>>: T => Arc::pin;
    [T: Sample] Box<[T]>: Vec<T> => Self::from;
    [T: Sample] Rc<[T]>: Vec<T> => Self::from;
    [T: Sample] Arc<[T]>: Vec<T> => Self::from;
    [] Box<str>: String => Self::from;
    [] Rc<str>: String => Self::from;
    [] Arc<str>: String => Self::from;
    [B: ToOwned<Owned: Sample> + ?Sized] Cow<'_, B>: B::Owned => Cow::Owned;
    [T: Sample] Cell<T>: T => Cell::new;
    [T: Sample] RefCell<T>: T => RefCell::new;
    [T: Sample] OnceCell<T>: Option<T> => |value| value.map_or_else(Self::new, Self::from);
    [T: Sample] OnceLock<T>: Option<T> => |value| value.map_or_else(Self::new, Self::from);
    [T: Sample] UnsafeCell<T>: T => UnsafeCell::new;
    [T: Sample] ManuallyDrop<T>: T => ManuallyDrop::new;
    [T: Sample] AssertUnwindSafe<T>: T => AssertUnwindSafe;
    [T: Sample] Mutex<T>: T => Mutex::new;
    [T: Sample] RwLock<T>: T => RwLock::new;
    [T: Sample] Wrapping<T>: T => Wrapping;
    [T: Sample] Saturating<T>: T => Saturating;
    [T: Sample] Reverse<T>: T => Reverse;
    [T: Sample] LinkedList<T>: Vec<T> => Self::from_iter;
    [T: Sample + Ord] BinaryHeap<T>: Vec<T> => Self::from_iter;
    [T: Sample] Range<T>: (T, T) => |(start, end)| start..end;
    [T: Sample] RangeInclusive<T>: (T, T) => |(start, end)| start..=end;
    [T: Sample] RangeFrom<T>: T => |start| start..;
    [T: Sample] RangeTo<T>: T => |end| ..end;
    [T: Sample] RangeToInclusive<T>: T => |end| ..=end;
    [] RangeFull: () => |()| ..;
}
