//! The types that signatures mention.

use std::fmt::{self, Display, Formatter};

#[derive(Clone, Debug, PartialEq)]
pub enum Ty {
    /// A primitive, or a type of std under the path that [`STD`] has for it.
    Std(String, Vec<Ty>),
    /// A type of the crate, under the path by which it is exported.
    Own(String, Vec<Ty>),
    Ref(Box<Ty>),
    RefMut(Box<Ty>),
    Slice(Box<Ty>),
    Array(Box<Ty>, usize),
    Tuple(Vec<Ty>),
    /// One that no law can name or make.
    Other,
}

/// What a function wraps its value in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Wrapper {
    None,
    Option,
    Result,
}

/// The types of std that laws know.
pub(super) const STD: [&str; 17] = [
    "Box",
    "Option",
    "Result",
    "String",
    "Vec",
    "std::borrow::Cow",
    "std::io::Cursor",
    "std::io::Error",
    "std::net::IpAddr",
    "std::net::Ipv4Addr",
    "std::net::Ipv6Addr",
    "std::net::SocketAddr",
    "std::ops::Range",
    "std::ops::RangeInclusive",
    "std::cmp::Ordering",
    "std::time::Duration",
    "std::time::SystemTime",
];

impl Ty {
    pub fn plain(name: &str) -> Self {
        Self::Std(name.into(), Vec::new())
    }

    pub fn list_of(element: Self) -> Self {
        Self::Std("Vec".into(), vec![element])
    }

    /// `&[u8]`, which is also what stands in for a reader.
    pub fn byte_slice() -> Self {
        Self::Ref(Self::Slice(Self::plain("u8").into()).into())
    }

    pub fn own_path(&self) -> Option<&str> {
        if let Self::Own(path, _) = self { Some(path) } else { None }
    }

    /// The last part of its path.
    pub fn name(&self) -> &str {
        match self {
            Self::Std(path, _) | Self::Own(path, _) => path.rsplit("::").next().unwrap_or(path),
            _ => "",
        }
    }

    /// Its name, if it is a type of std.
    pub fn std_name(&self) -> &str {
        if let Self::Std(..) = self { self.name() } else { "" }
    }

    /// The types that it is made of.
    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Std(_, parts) | Self::Own(_, parts) | Self::Tuple(parts) => parts,
            Self::Ref(it) | Self::RefMut(it) | Self::Slice(it) | Self::Array(it, _) => {
                std::slice::from_ref(it)
            }
            Self::Other => &[],
        }
    }

    /// Whether it or any type within it passes the `test`.
    pub fn has(&self, test: &dyn Fn(&Self) -> bool) -> bool {
        test(self) || self.parts().iter().any(|it| it.has(test))
    }

    pub fn unwrapped(&self) -> (Wrapper, &Self) {
        match (self.std_name(), self.parts()) {
            ("Option", [value]) => (Wrapper::Option, value),
            ("Result", [value, ..]) => (Wrapper::Result, value),
            _ => (Wrapper::None, self),
        }
    }

    /// The type that holds a value which can be lent as this one.
    pub fn owned(&self) -> Self {
        match (self, self.std_name()) {
            (Self::Ref(it) | Self::RefMut(it), _) => it.owned(),
            (Self::Slice(it), _) => Self::list_of((**it).clone()),
            (Self::Std(_, parts), "Cow" | "Cursor") if parts.len() == 1 => parts[0].owned(),
            (_, "str") => Self::plain("String"),
            _ => self.clone(),
        }
    }

    pub fn is_text(&self) -> bool {
        self.owned() == Self::plain("String")
    }

    pub fn is_bytes(&self) -> bool {
        self.owned() == Self::list_of(Self::plain("u8"))
    }

    /// Whether it is text, bytes or a reader.
    pub fn is_data(&self) -> bool {
        // A function fills such a buffer, and does not read it.
        let is_buffer = matches!(self, Self::RefMut(it) if matches!(**it, Self::Slice(_)) || it.owned() == **it);
        (self.is_text() || self.is_bytes()) && !is_buffer
    }

    pub fn is_float(&self) -> bool {
        matches!(self.std_name(), "f32" | "f64")
    }

    pub fn is_integer(&self) -> bool {
        let width = self.std_name().strip_prefix(['i', 'u']);
        width.is_some_and(|it| ["8", "16", "32", "64", "128", "size"].contains(&it))
    }

    /// As a person would write it, without paths.
    pub fn short(&self) -> String {
        format!("{self:#}")
    }
}

/// The alternate form leaves out the paths.
impl Display for Ty {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let spelt = |it: &Self| if out.alternate() { it.short() } else { it.to_string() };
        let parts = self.parts().iter().map(spelt).collect::<Vec<_>>().join(", ");
        match self {
            Self::Std(path, _) | Self::Own(path, _) => {
                out.write_str(if out.alternate() { self.name() } else { path })?;
                if parts.is_empty() { Ok(()) } else { write!(out, "<{parts}>") }
            }
            Self::Ref(_) => write!(out, "&{parts}"),
            Self::RefMut(_) => write!(out, "&mut {parts}"),
            Self::Slice(_) => write!(out, "[{parts}]"),
            Self::Array(_, length) => write!(out, "[{parts}; {length}]"),
            Self::Tuple(all) => write!(out, "({parts}{})", if all.len() == 1 { "," } else { "" }),
            Self::Other => out.write_str("_"),
        }
    }
}
