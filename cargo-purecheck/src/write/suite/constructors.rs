//! Chooses the ways in which a type's generator makes its values.

use super::generators::Way;
use super::{Suite, Variable};
use crate::write::api::{CallForm, FieldStyle, Function, Ty, Type};

/// A generator with more would be hard to read, and each way would get few cases.
const MOST_CONSTRUCTORS: usize = 8;
/// Constructors with these words in their names may be very slow, or add nothing to the others.
const UNWANTED: [&str; 6] = ["full", "capacity", "repeat", "universe", "generate", "uninit"];
/// Functions with these words in their names skip the checks that the type's other functions rely on.
const UNCHECKED: [&str; 5] = ["raw", "unchecked", "unsafe", "retain", "unverified"];
const ADDERS: [&str; 4] = ["insert", "push", "add", "append"];
const MOST_ADDERS: usize = 2;

impl<'a> Suite<'a> {
    pub(super) fn ways_to_make(&mut self, subject: &'a Type) -> Vec<Way> {
        let mut ways = self.by_constructors(subject);
        ways.extend(self.by_mutators(subject));
        let has_literals = subject.has_by_hand(&["PartialEq", "PartialOrd", "Ord", "Hash"]);
        // Nothing says which values of public fields are valid, but any variant is.
        let is_wanted = |it: &&Function| {
            matches!(it.form, CallForm::Literal(_))
                && (!it.name.is_empty() || (ways.is_empty() && has_literals))
        };
        let literals = self.functions_of(&subject.ty).into_iter().filter(is_wanted).collect();
        ways.extend(self.by_literals(subject, literals));
        // Other methods may give an iterator that is too long for its theories to say anything.
        if ways.is_empty() && subject.implements("Iterator") {
            let sources =
                self.functions().filter(|it| it.output == subject.ty && it.name == "into_iter");
            ways.extend(sources.filter_map(|it| self.way(it, None)).take(MOST_CONSTRUCTORS));
        }
        ways
    }

    fn by_constructors(&mut self, subject: &'a Type) -> Vec<Way> {
        let is_own = |it: &Function| it.owner.as_ref().is_none_or(|owner| *owner == subject.ty);
        let is_usable =
            |it: &&Function| it.makes(&subject.ty) && is_own(it) && !it.is_named(&UNWANTED);
        let mut all: Vec<&Function> = self.functions().filter(is_usable).collect();
        all.retain(|it| !matches!(it.form, CallForm::Literal(_)));
        // A parser that is given noise would make no value, and floats bring in NaN.
        all.retain(|it| {
            !it.can_fail()
                || !it.arguments().iter().any(|it| it.ty.is_text())
                || self.has_examples(it)
        });
        let takes_floats =
            |it: &&Function| it.arguments().iter().any(|it| it.ty.has(&Ty::is_float));
        if all.iter().any(|it| !it.arguments().is_empty() && !takes_floats(it))
            && !subject.ty.has(&Ty::is_float)
        {
            all.retain(|it| !takes_floats(it));
        }
        // Constructors that take the same types are alike, so the first of each sort comes first.
        let sort =
            |it: &Function| it.arguments().iter().map(|it| sort_of(&it.ty)).collect::<Vec<_>>();
        all.sort_by_key(|it| (preference(it), std::cmp::Reverse(width_of(it)), it.name.len()));
        let repeats = |at: usize| all[..at].iter().filter(|it| sort(it) == sort(all[at])).count();
        let mut order: Vec<usize> = (0..all.len()).collect();
        order.retain(|&at| {
            repeats(at) == 0
                || (all[at].form == CallForm::Associated && !all[at].arguments().is_empty())
        });
        order.sort_by_key(|&at| repeats(at));
        let ways = order.into_iter().filter_map(|at| match all[at] {
            it if !it.is_named(&UNCHECKED) => self.way(it, None),
            // Equal values that are built differently are what an `eq` by hand has to get right.
            it if subject.has_by_hand(&["PartialEq"]) => {
                let is_twin = |twin: &&&Function| {
                    it.name.starts_with(&twin.name)
                        && twin.name != it.name
                        && sort(twin) == sort(it)
                };
                self.way(it, Some(all.iter().find(is_twin)?))
            }
            _ => None,
        });
        ways.take(MOST_CONSTRUCTORS).collect()
    }

    /// The way that calls a function, once any `guard` has accepted the same arguments.
    fn way(&mut self, function: &'a Function, guard: Option<&'a Function>) -> Option<Way> {
        let label = format!("the constructor {}", function.label());
        if self.refusals.contains_key(&label) {
            return None;
        }
        let inputs = self.inputs(function, &function.parameters, function.can_fail())?;
        let arguments: Vec<String> = inputs.iter().map(Variable::in_generator).collect();
        let mut body = self.optional_call(function, &arguments);
        if let Some(guard) = guard {
            body = format!("{}.and({body})", self.optional_call(guard, &arguments));
        }
        let (arguments, pattern) = Variable::together(&inputs);
        Some(Way { label, arguments, closure: format!("|{pattern}| {body}") })
    }

    fn by_literals(&mut self, subject: &Type, mut literals: Vec<&'a Function>) -> Vec<Way> {
        let (mut ways, label) = (Vec::new(), format!("the variants of {}", subject.name));
        if subject.implements("Clone") && !self.refusals.contains_key(&label) {
            let units =
                literals.extract_if(.., |it| it.form == CallForm::Literal(FieldStyle::None));
            let units: Vec<String> = units.map(|it| it.call(&[])).collect();
            let arguments = format!("elements([{}])", units.join(", "));
            ways.extend((!units.is_empty()).then(|| Way {
                label,
                arguments,
                closure: "Some".into(),
            }));
        }
        ways.extend(
            literals.into_iter().filter_map(|it| self.way(it, None)).take(MOST_CONSTRUCTORS),
        );
        ways
    }

    /// Fills an empty collection, and takes some of it out again.
    fn by_mutators(&mut self, subject: &'a Type) -> Vec<Way> {
        let functions = self.functions_of(&subject.ty);
        let Some(empty) = self.plain_value(&subject.ty) else { return Vec::new() };
        let named = |verbs: &'static [&str]| {
            functions.iter().copied().filter(move |it| {
                it.form == CallForm::Method
                    && it.parameters[0].ty == Ty::RefMut(subject.ty.clone().into())
                    && !it.arguments().is_empty()
                    && !it.is_named(&UNCHECKED)
                    && verbs.contains(&it.name.split('_').next().unwrap_or_default())
            })
        };
        let removal = named(&["remove"]).find_map(|it| self.repeated_call(it, "removed"));
        let ways = named(&ADDERS).filter_map(|adder| {
            let label = format!("the values of {}", adder.label());
            let (added, adds) = self
                .repeated_call(adder, "added")
                .filter(|_| !self.refusals.contains_key(&label))?;
            let (arguments, pattern, removes) = match &removal {
                Some((removed, removes)) => {
                    (format!("({added}, {removed})"), "(added, removed)", &**removes)
                }
                None => (added, "added", ""),
            };
            let closure =
                format!("|{pattern}| {{ let mut value = {empty}; {adds} {removes} Some(value) }}");
            Some(Way { label, arguments, closure })
        });
        ways.take(MOST_ADDERS).collect()
    }

    /// A generator of lists of a method's arguments, and the loop that calls it on `value` with a `list`.
    fn repeated_call(&mut self, method: &'a Function, list: &str) -> Option<(String, String)> {
        let inputs = self.inputs(method, method.arguments(), false)?;
        let arguments =
            std::iter::once("value".into()).chain(inputs.iter().map(Variable::in_generator));
        let call = self.call(method, &arguments.collect::<Vec<_>>());
        let sink = if method.output == Ty::Tuple(Vec::new()) { "" } else { "let _ = " };
        let (generator, pattern) = Variable::together(&inputs);
        Some((
            format!("vec_of({generator}, ..8)"),
            format!("for {pattern} in {list} {{ {sink}{call}; }}"),
        ))
    }

    /// The value of `new()` or `default()`.
    pub fn plain_value(&mut self, ty: &Ty) -> Option<String> {
        let is_plain = |it: &&Function| {
            ["new", "default"].contains(&&*it.name) && it.parameters.is_empty() && it.output == *ty
        };
        let constructor = self.functions_of(ty).into_iter().rfind(is_plain)?;
        Some(self.call(constructor, &[]))
    }
}

fn preference(function: &Function) -> u8 {
    match function.form {
        CallForm::Parse => 0,
        CallForm::Associated if function.name == "new" => 1,
        CallForm::Associated if function.arguments().is_empty() => 5,
        CallForm::Associated => 2,
        CallForm::Conversion | CallForm::Collect => 3,
        _ => 4,
    }
}

/// Groups argument types, so that all signed integers count as one sort, and all unsigned ones as another.
fn sort_of(ty: &Ty) -> String {
    if ty.is_integer() { ty.name()[..1].into() } else { ty.owned().to_string() }
}

/// The bits of the integer that a conversion takes.
fn width_of(function: &Function) -> u8 {
    let integer = function
        .sole_argument()
        .filter(|it| it.is_integer() && function.form == CallForm::Conversion);
    integer.and_then(|it| it.name()[1..].parse().ok()).unwrap_or(0)
}
