//! Lists the functions in a crate's source, with the names that each mentions.
//!
//! It reads tokens and no syntax, so it also sees into macros, and takes every edition.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};

/// A function, a macro, or the definition of a type or a static.
pub(super) struct Definition {
    pub(super) file: PathBuf,
    pub(super) block: Block,
    pub(super) name: String,
    pub(super) mentions: BTreeSet<Mention>,
}

/// The block that encloses a function, such as an `impl`, a trait or an `extern` block.
#[derive(Clone, Default)]
pub(super) struct Block {
    pub(super) owner: Owner,
    /// The names in the angle brackets of its head, as the `Local` of `DateTime<Local>`.
    pub(super) arguments: Vec<String>,
    /// Whether its functions are written in another language.
    pub(super) is_foreign: bool,
}

#[derive(Clone, Default, PartialEq)]
pub(super) enum Owner {
    #[default]
    None,
    Type(String),
    /// It is in a trait, or in a macro that is given the type.
    Any,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Mention {
    Bare(String),
    /// A name that is passed on and not called, which is most likely a variable's.
    Passed(String),
    /// A name, after the part of its path before it.
    Qualified(String, String),
    Method(String),
}

#[derive(Default)]
pub(super) struct CrateSource {
    pub(super) definitions: Vec<Definition>,
    /// The file, the path and the local name of each import.
    pub(super) imports: Vec<(PathBuf, Vec<String>, String)>,
}

fn word(token: Option<&TokenTree>) -> String {
    match token {
        Some(TokenTree::Group(_)) | None => String::new(),
        Some(token) => token.to_string().trim_start_matches("r#").into(),
    }
}

fn is_end(token: &TokenTree) -> bool {
    match token {
        TokenTree::Group(group) => group.delimiter() == Delimiter::Brace,
        _ => word(Some(token)) == ";",
    }
}

fn is_for_tests(attribute: &TokenTree) -> bool {
    let text = attribute.to_string().replace(' ', "");
    ["[test]", "[cfg(test)]", "[cfg(all(test,"].iter().any(|it| text.starts_with(it))
}

impl CrateSource {
    /// Treats each renaming import as a function that calls the original. It also drops each
    /// `Mention::Passed` whose name its file neither defines nor imports.
    pub(super) fn settle(&mut self) {
        for (file, path, name) in self.imports.iter().cloned() {
            if let [.., module, original] = &path[..]
                && *original != name
            {
                let mentions =
                    BTreeSet::from([Mention::Qualified(module.clone(), original.clone())]);
                self.definitions.push(Definition { file, block: Block::default(), name, mentions });
            }
        }
        let defined = self.definitions.iter().map(|it| (it.file.clone(), it.name.clone()));
        let known: BTreeSet<_> =
            defined.chain(self.imports.iter().map(|it| (it.0.clone(), it.2.clone()))).collect();
        for Definition { file, mentions, .. } in &mut self.definitions {
            mentions.retain(|it| !matches!(it, Mention::Passed(name) if !known.contains(&(file.clone(), name.clone()))));
        }
    }

    pub(super) fn add(&mut self, file: &Path, code: TokenStream, block: &Block) {
        let tokens: Vec<TokenTree> = code.into_iter().collect();
        let mut at = 0;
        while at < tokens.len() {
            let rest = &tokens[at..];
            let item = || &rest[..rest.iter().position(is_end).map_or(rest.len(), |end| end + 1)];
            let (keyword, is_lifetime) =
                (word(rest.first()), at > 0 && word(tokens.get(at - 1)) == "'");
            let of = |owner: Owner| Block { owner, ..Block::default() };
            let inner = match (&*keyword, &rest[0]) {
                ("use", _) => {
                    self.add_imports(file, item(), &[]);
                    at += item().len();
                    continue;
                }
                ("#", _) if rest.get(1).is_some_and(is_for_tests) => {
                    at += item().len();
                    continue;
                }
                ("fn" | "macro_rules" | "struct" | "enum" | "type" | "static", _)
                    if !is_lifetime =>
                {
                    let is_name = |it: &&TokenTree| matches!(it, TokenTree::Ident(it) if it != "mut" && it != "ref");
                    let name = word(item().iter().skip(1).find(is_name));
                    let is_macro = keyword == "macro_rules";
                    let mut mentions = BTreeSet::new();
                    add_mentions(item(), &locals(item()), &mut mentions);
                    let block = if keyword == "fn" { block.clone() } else { Block::default() };
                    self.definitions.push(Definition { file: file.into(), block, name, mentions });
                    of(if is_macro { Owner::Any } else { Owner::None })
                }
                ("impl", _) => block_of(item()),
                ("trait", _) => of(Owner::Any),
                ("extern", _) if !item().iter().any(|it| word(Some(it)) == "fn") => {
                    Block { is_foreign: true, ..Block::default() }
                }
                (_, token) => {
                    if let TokenTree::Group(group) = token {
                        self.add(file, group.stream(), block);
                    }
                    at += 1;
                    continue;
                }
            };
            if let Some(TokenTree::Group(body)) = item().last() {
                self.add(file, body.stream(), &inner);
            }
            at += item().len();
        }
    }

    fn add_imports(&mut self, file: &Path, tokens: &[TokenTree], outer: &[String]) {
        for tree in tokens.split(|it| word(Some(it)) == ",") {
            let words = tree.iter().map(|it| word(Some(it)));
            let words: Vec<String> =
                words.filter(|it| !["use", "self", ":", ";", ""].contains(&&**it)).collect();
            let path = [outer, words.split(|it| it == "as").next().unwrap_or_default()].concat();
            if let Some(TokenTree::Group(group)) = tree.last() {
                self.add_imports(file, &Vec::from_iter(group.stream()), &path);
            } else if let Some(name) = words.last().cloned() {
                self.imports.push((file.into(), path, name));
            }
        }
    }
}

/// Reads the head of an `impl` block.
fn block_of(item: &[TokenTree]) -> Block {
    let (mut depth, mut before) = (0, String::new());
    let mut block = Block { owner: Owner::Any, ..Block::default() };
    for token in item.iter().skip(1).take_while(|it| word(Some(it)) != "where") {
        let spelt = word(Some(token));
        match (&*spelt, token) {
            ("<", _) => depth += 1,
            (">", _) if before != "-" => depth -= 1,
            // The first brackets declare parameters, and name no types that the block is about.
            (_, TokenTree::Ident(_)) if depth > 0 && block.owner == Owner::Any => {}
            (_, TokenTree::Ident(_)) if depth > 0 => block.arguments.push(spelt.clone()),
            (_, TokenTree::Ident(_)) => {
                block.owner = if before == "$" { Owner::Any } else { Owner::Type(spelt.clone()) };
            }
            _ => {}
        }
        before = spelt;
    }
    block
}

/// The names of variables and fields, which stand before `:`, `=` or `|`.
fn locals(tokens: &[TokenTree]) -> BTreeSet<String> {
    let mut names = BTreeSet::new();
    for (at, token) in tokens.iter().enumerate() {
        match (token, tokens.get(at + 1)) {
            (TokenTree::Group(group), _) => names.extend(locals(&Vec::from_iter(group.stream()))),
            (TokenTree::Ident(_), Some(TokenTree::Punct(it)))
                if it.spacing() == Spacing::Alone && ":=|".contains(it.as_char()) =>
            {
                names.insert(word(Some(token)));
            }
            _ => {}
        }
    }
    names
}

fn add_mentions(tokens: &[TokenTree], locals: &BTreeSet<String>, mentions: &mut BTreeSet<Mention>) {
    for (at, token) in tokens.iter().enumerate() {
        let back = |steps: usize| word(at.checked_sub(steps).map(|at| &tokens[at]));
        let (name, next) = (word(Some(token)), tokens.get(at + 1));
        let is_called = matches!(next, Some(TokenTree::Group(it)) if it.delimiter() == Delimiter::Parenthesis)
            || (word(next) == ":" && word(tokens.get(at + 2)) == ":");
        let is_alone = (at == 0 || [",", "="].contains(&&*back(1)))
            && (next.is_none() || [",", ";"].contains(&&*word(next)));
        let is_passed = is_alone && !locals.contains(&name);
        let mention = match token {
            TokenTree::Group(group) => {
                add_mentions(&Vec::from_iter(group.stream()), locals, mentions);
                None
            }
            TokenTree::Ident(_) if back(1) == "fn" => None,
            TokenTree::Ident(_) if back(1) == "." && back(2) != "." => {
                is_called.then_some(Mention::Method(name))
            }
            TokenTree::Ident(_) if back(1) == ":" && back(2) == ":" => {
                Some(Mention::Qualified(back(3), name))
            }
            TokenTree::Ident(_)
                if is_called || word(next) == "!" || name.starts_with(char::is_uppercase) =>
            {
                Some(Mention::Bare(name))
            }
            TokenTree::Ident(_) if is_passed => Some(Mention::Passed(name)),
            _ => None,
        };
        mentions.extend(mention);
    }
}
