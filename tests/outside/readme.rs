//! A new user follows the README and the manual.

use crate::{Run, cargo, scratch};

#[test]
fn the_readme_leads_to_the_failure_that_it_shows() {
    let readme = include_str!("../../README.md");
    let block = |language: &str| {
        readme.split(&format!("```{language}\n")).nth(1).unwrap().split("```").next().unwrap()
    };
    let folder = scratch("newcomer");
    for subfolder in ["src", "tests"] {
        std::fs::create_dir_all(folder.join(subfolder)).unwrap();
    }
    let manifest = "[package]\nname = \"newcomer\"\nedition = \"2024\"\n\n[workspace]\n";
    // Its lock file has an inventory that warns, as that of any user of typetag has.
    let manifest = &format!("{manifest}[dependencies]\ninventory = '0.3.26'\n{}", block("toml"));
    for (path, text) in
        [("Cargo.toml", manifest.as_str()), ("src/lib.rs", ""), ("tests/laws.rs", block("rust"))]
    {
        std::fs::write(folder.join(path), text).unwrap();
    }
    for line in block("sh").lines() {
        let words = line
            .split(' ')
            .skip(1)
            .map(|word| word.replace("../purecheck", env!("CARGO_MANIFEST_DIR")));
        Run::of(cargo("").args(words).current_dir(&folder)).passed();
    }
    Run::of(cargo("test").current_dir(&folder)).failed().says(block("text")).omits("warning");
}

/// The doc tests compile these examples, but no harness there runs their laws.
#[test]
fn the_laws_of_the_manual_pass() {
    let pages = [
        include_str!("../../docs/laws.md"),
        include_str!("../../docs/generators.md"),
        include_str!("../../docs/reuse.md"),
    ];
    let blocks = pages.iter().flat_map(|page| page.split("```rust\n").skip(1));
    let modules = blocks.enumerate().map(|(at, block)| {
        format!("mod block{at} {{ fn unused() {{ {} }} }}\n", block.split("```").next().unwrap())
    });
    let folder = scratch("manual");
    let manifest = format!(
        "[package]\nname = 'manual'\nedition = '2024'\n[workspace]\n[[bin]]\nname = 'manual'\npath = 'main.rs'\n\
         [dependencies]\npurecheck.path = '{}'",
        env!("CARGO_MANIFEST_DIR")
    );
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    std::fs::write(
        folder.join("main.rs"),
        modules.collect::<Vec<_>>().concat() + "purecheck::main!();",
    )
    .unwrap();
    Run::of(cargo("run").current_dir(&folder)).passed().says("a_bit_mask_is_a_set ... ok");
}
