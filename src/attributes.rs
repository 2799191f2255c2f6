//! The documentation of the procedural macros, whose examples need this crate to run.

/// Marks a law, a tactic, or an instance of a theory.
///
/// # On a function
///
/// Each argument is universally quantified. It needs `Debug`, and either a [`Sample`](trait@crate::Sample) impl
/// or `#[within(generator)]`, which may use earlier arguments. `&T`, `&str` and `&[T]` work too.
/// The function may be `async`, and returns anything [`Checkable`](crate::Checkable). Like a
/// `#[test]`, it takes `#[ignore]` and `#[cfg]`, and is not meant to be called.
///
/// | Option | Meaning |
/// |---|---|
/// | `confidence = 100_000` | the most cases to try |
/// | `seed = 7` | which sample to take |
/// | `timeout = 0.5` | the seconds that one case may take |
/// | `budget = "2s"` | end the sample after this time, with a pass that says how far it got |
/// | `example(1, "a")` | a case to try before the sample; may be repeated |
/// | `seeds = "tests/samples"` | a folder of files, each tried as the first argument of bytes or text; may be repeated |
/// | `refuted` | a non-law, which passes only if it is falsified |
/// | `types(u8, String)` | one obligation for each type; `types((u8, i8))` for two parameters |
/// | `tokio` | runs an `async fn` on tokio; needs the feature `tokio` |
/// | `tokio(fresh)`, `tokio(paused)` | the same, with a runtime for each case, which may start paused |
/// | `threads` | the schedule of its threads is part of the case, under `cargo purecheck test` and `fuzz` |
/// | `tactic` | no obligation, but a callable function that builds propositions |
///
/// ```
/// use purecheck::prelude::*;
///
/// #[meta(example(vec![7], 1, 9))]
/// fn insert_then_remove(mut xs: Vec<u8>, #[within(0..=xs.len())] at: usize, x: u8) {
///     xs.insert(at, x);
///     assert_eq!(xs.remove(at), x);
/// }
///
/// #[meta(refuted)]
/// fn subtraction_commutes(a: u8, b: u8) -> bool {
///     a.wrapping_sub(b) == b.wrapping_sub(a)
/// }
///
/// #[meta(tactic)]
/// fn at_most_all(x: u8) -> Meta<impl Checkable> {
///     foreach(move |y: u8| x <= y)
/// }
///
/// #[meta]
/// fn zero_is_least() -> impl Checkable {
///     at_most_all(0)
/// }
/// # fn main() { purecheck::__private::doctest(module_path!(), 3) }
/// ```
///
/// # On the `impl` of a theory
///
/// Each law of the [`theory`](macro@theory) becomes an obligation. `within = generator` supplies
/// the values of `Self`. `confidence`, `seed`, `timeout`, `budget` and `types` are as above.
pub use purecheck_macros::meta;

/// Implements [`Axiom`](crate::Axiom) from a method `law`, whose arguments are quantified.
///
/// The fields of the type carry the operations that the law speaks of. An axiom is checked only
/// where a law returns it.
///
/// ```
/// use purecheck::prelude::*;
///
/// struct Absorbs<T>(fn(T, T) -> T, T);
///
/// #[axiom]
/// impl<T: Clone + PartialEq + std::fmt::Debug> Axiom for Absorbs<T> {
///     fn law(&self, x: T) -> bool {
///         (self.0)(x, self.1.clone()) == self.1
///     }
/// }
///
/// #[meta]
/// fn zero_absorbs() -> impl Checkable {
///     (Absorbs(u8::wrapping_mul, 0), Absorbs(i32::min, 0).within(0..100))
/// }
/// # fn main() { purecheck::__private::doctest(module_path!(), 1) }
/// ```
pub use purecheck_macros::axiom;

/// Marks a trait whose methods are the laws that go with its supertraits.
///
/// `#[theory(includes(EqLaws))]` adds the laws of another. A method takes the options of a law in
/// `#[meta(..)]`. An impl without [`#[meta]`](macro@meta) does not compile.
///
/// ```
/// use purecheck::prelude::*;
///
/// trait Normalize {
///     fn normalize(&self) -> Self;
/// }
///
/// impl Normalize for String {
///     fn normalize(&self) -> Self {
///         self.trim().to_owned()
///     }
/// }
///
/// #[theory]
/// trait NormalizeLaws: Normalize + PartialEq {
///     fn idempotent(x: Self) -> bool {
///         x.normalize().normalize() == x.normalize()
///     }
/// }
///
/// #[meta]
/// impl NormalizeLaws for String {}
/// # fn main() { purecheck::__private::doctest(module_path!(), 1) }
/// ```
pub use purecheck_macros::theory;

/// Registers the obligations of a [`Witness`](crate::Witness).
///
/// `sound` says that `holds` is true of each witness. `complete` says that there is a witness
/// wherever `holds` is true of a sampled value. Each is `Vacuous` if that never comes about.
///
/// | Option | Meaning |
/// |---|---|
/// | `partial` | only `sound` |
/// | `within = generator` | supplies the values of `Self` |
/// | `domain = generator` | supplies the values of `Domain` |
/// | `confidence`, `seed`, `timeout`, `budget`, `types` | as for [`macro@meta`] |
///
/// ```
/// use purecheck::prelude::*;
///
/// #[derive(Debug, Sample)]
/// struct Root(u16);
///
/// #[witness]
/// impl Witness for Root {
///     type Domain = u8;
///
///     fn witness(&self) -> Option<u8> {
///         u8::try_from(self.0.isqrt()).ok().filter(|root| self.holds(root))
///     }
///
///     fn holds(&self, root: &u8) -> bool {
///         u16::from(*root).pow(2) == self.0
///     }
/// }
///
/// # fn main() { purecheck::__private::doctest(module_path!(), 2);
/// assert!(exists(Root(9), |root| root == 3));
/// # }
/// ```
pub use purecheck_macros::witness;

/// Derives [`Sample`](trait@crate::Sample) for a struct or an enum, generic or recursive.
///
/// `#[within(generator)]` on a field replaces its default generator, and may use the named fields
/// before it. Values shrink towards the smallest variant, and among equals towards the first.
///
/// `#[sample(skip)]` leaves a variant out, or gives a field its `Default`. `#[sample(weight = 5)]`
/// makes a variant five times as common as one without. In a recursive type, the size of a value
/// decides whether it branches, and the weights decide among the variants that do or do not.
///
/// ```
/// use purecheck::prelude::*;
///
/// #[derive(Debug, PartialEq, Sample)]
/// enum Expr {
///     Add(Box<Expr>, Box<Expr>),
///     Lit(#[within(1..100)] i32),
/// }
///
/// assert_eq!(any::<Expr>().generate(1), [Expr::Lit(1)]);
/// ```
pub use purecheck_macros::Sample;
