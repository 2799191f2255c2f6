//! Derived generators of recursive and of large types.

#![allow(dead_code, reason = "the fields are only drawn and printed")]

use std::collections::BTreeMap;

use purecheck::prelude::*;

use crate::{assert_reaches, assert_smallest, verdict};

#[derive(Debug, Sample)]
enum Tree<T> {
    Three(Box<Tree<T>>, Box<Self>, Box<Tree<T>>),
    Leaf(T),
}

impl<T> Tree<T> {
    fn depth(&self) -> usize {
        match self {
            Self::Three(a, b, c) => 1 + a.depth().max(b.depth()).max(c.depth()),
            Self::Leaf(_) => 0,
        }
    }
}

#[test]
fn the_base_case_may_come_last() {
    assert_smallest(foreach(|_: Tree<u8>| false), "Leaf(0)");
    assert_smallest(
        foreach(|tree: Tree<()>| tree.depth() < 2),
        "Three(Leaf(()), Leaf(()), Three(Leaf(()), Leaf(()), Leaf(())))",
    );
    assert_reaches(|tree: Tree<bool>| tree.depth() > 20);
}

#[derive(Debug, Sample)]
enum Expr {
    Block(Vec<Stmt>, Box<Expr>),
    Pair(Box<(Expr, Expr)>),
    Record(BTreeMap<String, Expr>),
    Number(i8),
}

#[derive(Debug, Sample)]
enum Stmt {
    Loop(Box<Stmt>, Expr),
    Say(Expr),
}

#[derive(Debug, Sample)]
struct Node {
    sides: [Option<Box<Node>>; 2],
    children: Vec<Node>,
}

#[derive(Debug, Sample)]
enum Sum {
    Of(#[within(vec_of(any(), 2..4))] Vec<Sum>),
    Term(u8, u8),
}

#[test]
fn mutual_and_indirect_recursion_ends() {
    let is_modest = |text: String| text.len() < 1_000_000;
    let report = foreach(|it: (Stmt, Node, Sum)| is_modest(format!("{it:?}"))).check().report(1500);
    assert_eq!((report.verdict(), report.discards()), (Verdict::Holds, 0), "{report}");
    assert_reaches(
        |it: Expr| matches!(&it, Expr::Block(body, _) if matches!(body[..], [_, Stmt::Loop(..)])),
    );
    assert_smallest(foreach(|it: Sum| matches!(it, Sum::Term(..))), "Of([Term(0, 0), Term(0, 0)])");
}

#[test]
fn a_type_without_a_base_case_is_unstated() {
    #[derive(Debug, Sample)]
    struct Egg(Box<Hen>);
    #[derive(Debug, Sample)]
    enum Hen {
        From(Egg),
    }
    #[derive(Debug)]
    struct ByHand(Box<ByHand>);
    impl Sample for ByHand {
        fn sample(source: &mut Source) -> Draw<Self> {
            source.any().map(Self)
        }
    }
    assert_eq!(verdict(foreach(|_: Egg| true)), Verdict::Unstated);
    assert_eq!(foreach(|_: ByHand| true).check().report(100).verdict(), Verdict::Unstated);
}

#[test]
fn a_recursive_generator_shrinks_to_a_part() {
    let lists = recursive(range(0..100).map(|n| n.to_string()), |inner| {
        vec_of(inner, ..).map(|parts| format!("[{}]", parts.join(" ")))
    });
    assert_smallest(foreach_in(lists, |text| !text.contains("[[9")), "\"[[9]]\"");
}

#[test]
fn a_large_type_fits_a_small_stack() {
    macro_rules! large {
        ($name:ident of $field:ty) => {
            large!($name, $field: A0 A1 A2 A3 A4 A5 A6 A7 A8 A9 B0 B1 B2 B3 B4 B5 B6 B7 B8 B9
                C0 C1 C2 C3 C4 C5 C6 C7 C8 C9 D0 D1 D2 D3 D4 D5 D6 D7 D8 D9
                E0 E1 E2 E3 E4 E5 E6 E7 E8 E9);
        };
        ($name:ident, $f:ty: $($variant:ident)*) => {
            #[derive(Debug, Sample)]
            enum $name { $($variant($f, $f, $f, $f, $f, $f, $f, $f, $f, $f, $f, $f)),* }
        };
    }
    large!(Inner of u64);
    large!(Middle of Inner);
    large!(Outer of Middle);
    let thread = std::thread::Builder::new().stack_size(2 << 20);
    assert!(thread.spawn(|| foreach(|_: Outer| true).check().perform(60)).unwrap().join().unwrap());
}
