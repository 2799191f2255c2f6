//! Laws as tests of the built-in harness.

use std::process::ExitCode;
use std::sync::Once;

use super::config::Config;
use super::execute::{Task, Threads, examine};
use super::output::text::Palette;
use super::output::{Checked, failure};
use super::{Build, Target, saved};
use crate::registry::{self, Item, Obligation, Role, crate_of, relative};

static ORPHANS: Once = Once::new();

/// The body of the test `name` in `module`.
pub fn test(module: &'static str, name: &str, build: Build) -> ExitCode {
    let path = format!("{module}::{name}");
    let is_ours = |item: &&Item| {
        let test = match item.role {
            Role::Law { .. } => item.site.name,
            Role::Instance { test, .. } => test,
            _ => return false,
        };
        path.strip_suffix(test).and_then(|it| it.strip_suffix("::")) == Some(item.site.module)
    };
    let own = crate_of(module);
    let items: Vec<&'static Item> = registry::items().filter(is_ours).collect();
    let mut obligations: Vec<Obligation> =
        items.iter().flat_map(|it| registry::obligations(it, own)).collect();
    // The harness has dealt with an ignored test. A theory's own ignored laws are left to this.
    let is_wanted = |law: &Obligation| {
        let is_forced = |word: String| word == "--ignored" || word == "--include-ignored";
        law.settings.ignored.is_none()
            || std::env::args_os().any(|word| word.into_string().is_ok_and(is_forced))
    };
    obligations.retain(|law| law.theories.is_empty() || is_wanted(law));
    let target = Target { module, file: items.first().map_or("", |item| item.site.file), build };
    #[cfg(purecheck_fuzz)]
    super::agent::divert(&target, &[], true);
    ORPHANS.call_once(|| saved::warn_of_orphans(own));
    let rerun = |config: Config| target.rerun_test(&relative(module, name, own), config);
    match run(&obligations, &rerun) {
        Ok(true) => return ExitCode::SUCCESS,
        Ok(false) => {}
        Err(message) => {
            println!("error: cannot check `{}`: {message}", relative(module, name, own));
        }
    }
    ExitCode::FAILURE
}

fn run(obligations: &[Obligation], rerun: &dyn Fn(Config) -> String) -> Result<bool, String> {
    let config = Config::from_environment()?;
    if obligations.is_empty() {
        return Err("it has no law that is registered and not ignored".into());
    }
    let mut passed = true;
    for (index, obligation) in obligations.iter().enumerate() {
        let outcome = examine(
            &mut Threads::watched(obligations),
            index,
            obligation,
            config,
            &Task::Search,
            &mut |_| {},
        );
        let checked = Checked { obligation, outcome };
        print!("{}", checked.line("law ", "", Palette::PLAIN));
        if !checked.passed() {
            println!("{}", failure::text(&checked, &rerun(config), Palette::PLAIN));
            passed = false;
        }
    }
    Ok(passed)
}

/// Checks the laws of a doc example, which no harness would.
///
/// # Panics
/// Unless there are `count` of them and they pass.
pub fn doctest(module: &str, count: usize) {
    let items = registry::items().filter(|item| item.site.module == module);
    let obligations: Vec<Obligation> =
        items.flat_map(|item| registry::obligations(item, module)).collect();
    assert_eq!(obligations.len(), count, "the number of obligations");
    assert_eq!(run(&obligations, &|_| "cargo test --doc".into()), Ok(true));
}
