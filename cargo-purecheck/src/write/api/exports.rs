//! Finds the path by which a user names each item. rustdoc's own paths lead through private modules.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use rustdoc_types::{Crate, Id, ItemEnum, Visibility};

/// The shortest path of each exported item, modules included, in a crate that is known by this name.
pub(super) fn paths(krate: &Crate, name: &str) -> BTreeMap<Id, String> {
    let mut paths = BTreeMap::from([(krate.root, name.to_owned())]);
    let (mut modules, mut seen) =
        (VecDeque::from([(krate.root, name.to_owned())]), BTreeSet::new());
    let is_current = |id: &Id| krate.index.get(id).is_some_and(|it| it.deprecation.is_none());
    while let Some((module, path)) = modules.pop_front() {
        let Some(ItemEnum::Module(contents)) = krate.index.get(&module).map(|it| &it.inner) else {
            continue;
        };
        if !seen.insert(module) {
            continue;
        }
        let items = contents.items.iter().filter_map(|id| krate.index.get(id));
        for item in
            items.filter(|it| it.visibility == Visibility::Public && it.deprecation.is_none())
        {
            let (id, name) = match (&item.inner, &item.name) {
                (ItemEnum::Use(import), _) if import.is_glob => {
                    import.id.into_iter().for_each(|id| modules.push_front((id, path.clone())));
                    continue;
                }
                (ItemEnum::Use(import), _) => (import.id, &import.name),
                (_, Some(name)) => (Some(item.id), name),
                _ => continue,
            };
            if let Some(id) =
                id.filter(|id| name != "_" && !paths.contains_key(id) && is_current(id))
            {
                let path = format!("{path}::{}", identifier(name));
                modules.push_back((id, path.clone()));
                paths.insert(id, path);
            }
        }
    }
    paths
}

/// The name as code spells it, which for a keyword is raw.
pub(super) fn identifier(name: &str) -> String {
    let is_keyword =
        !name.is_empty() && (name == "gen" || syn::parse_str::<syn::Ident>(name).is_err());
    if is_keyword { format!("r#{name}") } else { name.into() }
}
