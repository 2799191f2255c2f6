//! Shows a value that a generator left unfinished, as nearly as its choices tell what it is.

use crate::tape::{Choice, Kind, Role, Token, float, scalar};

pub(super) fn of(tokens: &[Token]) -> String {
    let mut groups = vec![(Role::Value, Vec::new())];
    for token in tokens {
        let items: Vec<String> = match token {
            Token::Open(_, role) => {
                groups.push((*role, Vec::new()));
                continue;
            }
            Token::Close if groups.len() == 1 => continue,
            Token::Close => vec![match groups.pop().unwrap_or((Role::Value, Vec::new())) {
                (Role::Value, items) if items.len() < 2 => items.concat(),
                (Role::Value, items) => format!("({})", items.join(", ")),
                (Role::List, items) => format!("[{}]", items.join(", ")),
            }],
            Token::Choice(choice) => vec![shown(*choice)],
            Token::Run(run) if run.domain().kind == Kind::Char => {
                let text: String = (0..run.len()).map(|at| scalar(run.get(at))).collect();
                // The list is shown as the one text that it is.
                groups.last_mut().into_iter().for_each(|list| list.0 = Role::Value);
                vec![format!("{text:?}")]
            }
            Token::Run(run) => (0..run.len()).map(|at| shown(run.choice(at))).collect(),
        };
        if let Some((_, known)) = groups.last_mut() {
            known.extend(items.into_iter().filter(|item| !item.is_empty()));
        }
    }
    groups.swap_remove(0).1.join(", ")
}

fn shown(Choice { kind, value, lo, hi }: Choice) -> String {
    match kind {
        Kind::Integer => value.to_string(),
        Kind::Flag => (value == 1).to_string(),
        Kind::Char => format!("{:?}", scalar(value)),
        Kind::Single | Kind::Double => format!("{:?}", float::value(value)),
        Kind::Variant if lo < hi => format!("alternative {}", value + 1),
        _ => String::new(),
    }
}
