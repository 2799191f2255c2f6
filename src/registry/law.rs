//! A law as plain data, which can leave the program that has its code.

/// Where an item is, and what its docs say.
#[derive(Clone, Copy)]
pub struct Location {
    pub module: &'static str,
    pub name: &'static str,
    pub file: &'static str,
    pub line: u32,
    pub column: usize,
    pub summary: &'static str,
}

/// The options of a law. Those that it leaves open come from the flags and the environment.
#[derive(Clone, Copy)]
pub struct Settings {
    pub confidence: Option<u64>,
    pub seed: Option<u64>,
    /// In seconds.
    pub timeout: Option<f64>,
    pub budget: Option<f64>,
    pub refuted: bool,
    /// Whether the law's source uses a macro that prints.
    pub prints: bool,
    /// The reason of an `#[ignore]`, which may be empty.
    pub ignored: Option<&'static str>,
    /// The folders of seed files, relative to the root of the package.
    pub seeds: &'static [&'static str],
}

impl Settings {
    pub const OPEN: Self = Self {
        confidence: None,
        seed: None,
        timeout: None,
        budget: None,
        prints: false,
        refuted: false,
        ignored: None,
        seeds: &[],
    };
}

/// All that it takes to select a law, to report on it and to save its cases.
#[derive(Clone)]
pub struct Law {
    pub name: String,
    /// The name, prefixed with its crate. This is the same in every target.
    pub path: String,
    /// The test that runs it. The built-in harness has one for all the laws of a theory instance.
    pub test: String,
    pub file: String,
    pub line: u32,
    /// This field and the next seven mirror [`Settings`].
    pub confidence: Option<u64>,
    pub seed: Option<u64>,
    pub timeout: Option<f64>,
    pub budget: Option<f64>,
    pub refuted: bool,
    pub prints: bool,
    pub ignored: Option<String>,
    pub seeds: Vec<String>,
    /// Whether `example(..)` can pin a case of it. Laws that share one source, as in a theory, cannot
    /// have one.
    pub takes_examples: bool,
}

purecheck_core::codec! { struct Law {
    name, path, test, file, line, confidence, seed, timeout, budget, refuted, prints, ignored,
    seeds, takes_examples,
} }

impl Law {
    pub(super) fn new(
        name: String,
        path: String,
        test: String,
        at: Location,
        own: Settings,
    ) -> Self {
        let Settings { confidence, seed, timeout, budget, refuted, prints, ignored, seeds } = own;
        let (file, line, ignored) = (at.file.into(), at.line, ignored.map(String::from));
        // The laws of `types(..)` and of a witness are named within a module of their own.
        let takes_examples = !at.name.contains("::");
        Self {
            name,
            path,
            test,
            file,
            line,
            confidence,
            seed,
            timeout,
            budget,
            refuted,
            prints,
            ignored,
            seeds: seeds.iter().map(ToString::to_string).collect(),
            takes_examples,
        }
    }
}

/// The first segment of a path.
pub(crate) fn crate_of(path: &str) -> &str {
    path.split_once("::").map_or(path, |(first, _)| first)
}

/// `name` in `module`, as the tests of the crate `own` call it.
pub(crate) fn relative(module: &str, name: &str, own: &str) -> String {
    match module.strip_prefix(own) {
        Some("") => name.into(),
        Some(rest) if rest.starts_with("::") => format!("{}::{name}", &rest[2..]),
        _ => format!("{module}::{name}"),
    }
}
