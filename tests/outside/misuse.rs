//! One mistake gives one error, on the user's own line.

use crate::{Run, cargo, fixtures};

fn assert_errors_as_marked(example: &str) {
    let source =
        std::fs::read_to_string(fixtures().join(format!("members/misuse/examples/{example}.rs")))
            .unwrap();
    let marks = (1..)
        .zip(source.lines())
        .flat_map(|(line, text)| text.split(" //~ ").skip(1).map(move |mark| (line, mark)));
    let expected: Vec<(u64, &str)> = marks.collect();

    let run =
        Run::of(&mut cargo(&format!("check -p misuse --example {example} --message-format json")))
            .failed();
    let (mut errors, mut shown) = (Vec::new(), std::collections::BTreeSet::new());
    for message in
        run.json().iter().map(|line| &line["message"]).filter(|it| it["level"] == "error")
    {
        // Cargo shows identical errors once, and one from a macro where that was called.
        let spans = message["spans"].as_array().unwrap();
        let Some(mut span) = spans.iter().find(|span| span["is_primary"] == true) else { continue };
        while !span["file_name"].as_str().unwrap().starts_with("members") {
            span = &span["expansion"]["span"];
        }
        if shown.insert(message["rendered"].to_string()) {
            errors.push((
                span["line_start"].as_u64().unwrap(),
                message["message"].as_str().unwrap().to_owned(),
            ));
        }
    }
    errors.sort();
    let matches = |((line, message), (marked, text)): (&(u64, String), &(u64, &str))| {
        line == marked && message.contains(text)
    };
    assert!(
        errors.len() == expected.len() && errors.iter().zip(&expected).all(matches),
        "{errors:#?}"
    );
}

#[test]
fn misused_attributes() {
    assert_errors_as_marked("attributes");
}

#[test]
fn misused_types() {
    assert_errors_as_marked("types");
}

#[test]
fn a_generator_names_the_feature_that_it_needs() {
    assert_errors_as_marked("features");
    let run = Run::of(&mut cargo("check -p misuse --example features")).failed();
    run.says("needs_the_feature_regex").says("needs_the_feature_proptest");
}

#[test]
fn the_recipes_for_a_type_of_the_crate_work() {
    Run::of(&mut cargo("check -p misuse --example types"))
        .failed()
        .says("`#[within(any::<u32>().map(YourType::new))]`")
        .says("`#[cfg_attr(test, derive(purecheck::Sample))]`");
    Run::of(&mut cargo("test -p shop --lib --test orders"))
        .passed()
        .says("derived_for_unit_tests ... ok")
        .says("built_or_derived_by_a_feature ... ok");
}

#[test]
fn a_leftover_prop_assume_discards() {
    Run::of(&mut cargo("test -p misuse --test leftovers")).passed().says("4 passed");
}
