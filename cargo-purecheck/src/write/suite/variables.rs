//! Finds a generator for each parameter of a function.

use super::{Suite, snake_case};
use crate::write::api::{Formal, Function, Ty, has_word};

/// A number of such a name decides how much time or memory a call takes.
#[rustfmt::skip]
const SIZES: [&str; 19] = [
    "len", "length", "size", "count", "capacity", "width", "height", "rows", "cols", "columns", "depth",
    "scale", "exp", "exponent", "precision", "prec", "shift", "index", "times",
];
/// A variable of such a name would hide something that the file uses.
#[rustfmt::skip]
const TAKEN: [&str; 16] = [
    "any", "attempt", "elements", "first", "just", "printed", "range", "second", "self", "text_like",
    "value", "vec_of", "written", "option_of", "one_of", "gen",
];

/// An argument of a law, or of a constructor in a generator.
pub struct Variable {
    pub name: String,
    pub generator: String,
    /// The type that the function takes.
    pub ty: Ty,
}

impl Variable {
    /// The type of the variable in a law, which borrows if the function does.
    fn declared(&self) -> Ty {
        let lent = |owned: Ty| match owned.parts() {
            [element] if owned.std_name() == "Vec" => {
                Ty::Ref(Ty::Slice(element.clone().into()).into())
            }
            _ if owned.is_text() => Ty::Ref(Ty::plain("str").into()),
            _ => owned,
        };
        match &self.ty {
            Ty::Ref(_) if self.ty.is_data() => lent(self.ty.owned()),
            ty => ty.owned(),
        }
    }

    fn binding(&self) -> String {
        let is_changed = matches!(&self.ty, Ty::RefMut(it) if !it.is_data() || it.owned() == **it);
        format!("{}{}", if is_changed { "mut " } else { "" }, self.name)
    }

    /// As a parameter of a law.
    pub fn declaration(&self) -> String {
        let (binding, ty) = (self.binding(), self.declared());
        match self.generator == any(&self.ty.owned()) {
            true => format!("{binding}: {ty}"),
            false => format!("#[within({})] {binding}: {ty}", self.generator),
        }
    }

    /// As an argument in a law.
    pub fn in_law(&self) -> String {
        passed(&self.name, &self.declared(), &self.ty)
    }

    /// As an argument where the variable owns its value.
    pub fn in_generator(&self) -> String {
        passed(&self.name, &self.ty.owned(), &self.ty)
    }

    /// The generator of all these inputs together, and the pattern that binds them.
    pub(super) fn together(inputs: &[Self]) -> (String, String) {
        let joined =
            |part: fn(&Self) -> String| inputs.iter().map(part).collect::<Vec<_>>().join(", ");
        let (generators, names) = (joined(|it| it.generator.clone()), joined(Self::binding));
        match inputs.len() {
            0 => ("just(())".into(), "()".into()),
            1 => (generators, names),
            _ => (format!("({generators})"), format!("({names})")),
        }
    }
}

/// The expression that gives a function the type it `wants` from a variable that `has` another.
pub fn passed(name: &str, has: &Ty, wants: &Ty) -> String {
    match (wants, wants.std_name()) {
        _ if has == wants => name.into(),
        (Ty::Ref(it), _) if matches!(**it, Ty::Slice(_)) && !matches!(has, Ty::Ref(_)) => {
            format!("{name}.as_slice()")
        }
        (Ty::Ref(_), _) if matches!(has, Ty::Ref(_)) => name.into(),
        (Ty::Ref(_), _) => format!("&{name}"),
        (Ty::RefMut(it), _) => format!("&mut {}", passed(name, has, it)),
        (_, "Cursor") => format!("std::io::Cursor::new({name}.as_slice())"),
        (_, "Cow") => format!("std::borrow::Cow::from({name})"),
        _ => format!("{name}.to_owned()"),
    }
}

fn any(ty: &Ty) -> String {
    format!("any::<{ty}>()")
}

impl<'a> Suite<'a> {
    /// The inputs for these parameters of a function. Text is `like` its examples, or else any.
    pub fn inputs(
        &mut self,
        function: &'a Function,
        parameters: &[Formal],
        like: bool,
    ) -> Option<Vec<Variable>> {
        let mut inputs: Vec<Variable> = Vec::new();
        for Formal { name, ty } in parameters {
            let texts = if like && ty.is_data() { self.texts_for(function) } else { None };
            let generator = match texts {
                Some(texts) if ty.is_text() => format!("text_like({texts})"),
                Some(texts) => format!("bytes_like({texts})"),
                None if ty.is_text() && has_word(&snake_case(&function.label()), &["ascii"]) => {
                    "string_of('\\0'..='\\x7f', ..)".into()
                }
                None if has_word(name, &["radix", "base"]) && ty.is_integer() => {
                    format!("range(2..=16_{ty})")
                }
                None => self.values_of(&ty.owned(), has_word(name, &SIZES))?,
            };
            let name = name.trim_matches('_');
            let is_fit = name.len() > 1
                && syn::parse_str::<syn::Ident>(name).is_ok()
                && !TAKEN.contains(&name);
            let plain = match ty {
                _ if ty.is_text() => "text",
                _ if ty.is_bytes() => "bytes",
                _ if ty.is_integer() || ty.is_float() => "number",
                _ => "input",
            };
            let mut name = if is_fit { name } else { plain }.to_owned();
            if inputs.iter().any(|it| it.name == name) {
                name = format!("{name}_{}", inputs.len() + 1);
            }
            inputs.push(Variable { name, generator, ty: ty.clone() });
        }
        Some(inputs)
    }

    /// The generator of an owned type.
    fn values_of(&mut self, ty: &Ty, is_size: bool) -> Option<String> {
        let is_plain =
            |it: &Ty| it.is_integer() || it.is_float() || matches!(it.std_name(), "bool" | "char");
        Some(match (ty, ty.std_name(), ty.parts()) {
            (Ty::Own(..), ..) => self.generator_of(ty)?,
            (_, name, _) if ty.is_integer() && (is_size || name.ends_with("size")) => {
                format!("range(0..=32_{ty})")
            }
            (Ty::Array(..), _, [element]) | (_, "Vec", [element])
                if is_plain(element) && !element.name().ends_with("size") =>
            {
                any(ty)
            }
            (_, "Vec", [element]) => format!("vec_of({}, ..8)", self.values_of(element, false)?),
            (_, "Option", [value]) => format!("option_of({})", self.values_of(value, is_size)?),
            // An inverted range is often refused with a panic, and a long one may fill the memory.
            (_, name @ ("Range" | "RangeInclusive"), [bound]) if bound.is_integer() => format!(
                "({}, range(0..=32_{bound})).map(|(start, more)| start..{}start.saturating_add(more))",
                self.values_of(bound, false)?,
                if name == "Range" { "" } else { "=" },
            ),
            (Ty::Tuple(parts), ..) if parts.len() > 1 => {
                let parts: Option<Vec<_>> =
                    parts.iter().map(|it| self.values_of(it, false)).collect();
                format!("({})", parts?.join(", "))
            }
            (Ty::Std(..), name, [])
                if !["Error", "str", "never", "f16", "f128"].contains(&name) =>
            {
                any(ty)
            }
            _ => return None,
        })
    }
}
