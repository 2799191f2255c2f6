//! Each edit, by example. The tapes are in the notation of `tape::notation`.

use std::collections::BTreeSet;
use std::ptr::fn_addr_eq;

use super::*;
use crate::tape::notation::{outline, shown};
use crate::tape::{Choice, Kind, Token};

/// This many tries let even the least likely example appear several times.
const SEEDS: u64 = 8000;

/// What edits can draw on. Groups in round brackets are recursive.
#[derive(Default)]
struct Given {
    donor: Option<Outline>,
    dictionary: Dictionary,
}

impl Donors for Given {
    fn donor(&self, _: Purpose, _: &mut Rng) -> Option<&Outline> {
        self.donor.as_ref()
    }

    fn is_recursive(&self, label: u32) -> bool {
        label == 1
    }
}

impl Given {
    /// Collects the results of the edit on the case, under each purpose that gives it a weight.
    fn results(&self, edit: Edit, case: &str) -> BTreeSet<String> {
        let row = EDITS.iter().position(|row| match (row.0, edit) {
            (Edit::Tape(a), Edit::Tape(b)) => fn_addr_eq(a, b),
            (Edit::List(a), Edit::List(b)) => fn_addr_eq(a, b),
            (Edit::Text(a), Edit::Text(b)) => fn_addr_eq(a, b),
            _ => false,
        });
        let (row, case) = (row.expect("it is in the table"), outline(case));
        let mut purposes = PURPOSES.to_vec();
        purposes.retain(|purpose| purpose.weights()[row] > 0);
        let result = |seed: u64| {
            let mut mutator = Mutator::new(purposes[seed as usize % purposes.len()], self, seed);
            mutator.dictionary = &self.dictionary;
            mutator.apply(edit, &case).as_ref().map(shown)
        };
        (0..SEEDS).filter_map(result).collect()
    }

    #[track_caller]
    fn gives(&self, edit: Edit, case: &str, examples: &[&str]) {
        let results = self.results(edit, case);
        for example in examples {
            assert!(results.contains(*example), "{example} is not among {results:?}");
        }
    }
}

const PURPOSES: [Purpose; 5] =
    [Purpose::Twins, Purpose::Breeding, Purpose::Climbing, Purpose::Fuzzing, Purpose::Text(0)];

fn alone() -> Given {
    Given::default()
}

fn with_donor(donor: &str) -> Given {
    Given { donor: Some(outline(donor)), ..alone() }
}

fn with(dictionary: Dictionary) -> Given {
    Given { dictionary, ..alone() }
}

fn comparing(operands: Operands) -> Given {
    let comparisons = vec![Compared { site: 0, is_constant: true, operands }];
    with(Dictionary { comparisons, ..Dictionary::default() })
}

#[test]
fn delete_takes_out_a_few_elements() {
    alone().gives(Edit::List(lists::delete), "<1 2 3 4>", &["<1 3 4>", "<1 4>"]);
    alone().gives(Edit::List(lists::delete), "[(1) (2) (3)]", &["[(1) (3)]"]);
}

#[test]
fn truncate_cuts_off_either_end() {
    alone().gives(Edit::List(lists::truncate), "<1 2 3>", &["<1>", "<2 3>", "<>"]);
}

#[test]
fn trim_takes_out_up_to_half() {
    let case = outline("<1 2 3 4>");
    let trimmed = |seed| Mutator::new(Purpose::Fuzzing, &alone(), seed).trim(&case);
    let results: BTreeSet<_> = (0..200).map(|seed| shown(&trimmed(seed).unwrap())).collect();
    assert!(results.contains("<1 2>") && results.iter().all(|it| (5..=7).contains(&it.len())));
}

#[test]
fn a_fresh_element_is_a_gap_or_a_new_value() {
    alone().gives(Edit::List(lists::insert_fresh), "[(1)]", &["[(1) ()]", "[() (1)]", "[()]"]);
    alone().gives(Edit::List(lists::insert_fresh), "<>", &["<0>", "<1>"]);
}

#[test]
fn a_neighbour_is_next_to_an_element_or_beyond_all() {
    let edit = Edit::List(lists::insert_neighbour);
    alone().gives(edit, "<10 20>", &["<10 11 20>", "<21 10 20>", "<20 9>"]);
    alone().gives(edit, "[(10 v2)]", &["[(10 v2) (11 v2)]"]);
}

#[test]
fn copy_puts_elements_in_another_place() {
    alone().gives(Edit::List(lists::copy), "<1 2 3>", &["<1 2 3 1 2>", "<3 2 3>"]);
}

#[test]
fn repeat_has_elements_follow_themselves() {
    alone().gives(Edit::List(lists::repeat), "\"abc\"", &["\"ababababc\""]);
    alone().gives(Edit::List(lists::repeat), "[(1) (2)]", &["[(1) (1) (1) (2)]"]);
}

#[test]
fn reorder_moves_swaps_rotates_and_reverses() {
    let orders = ["<2 3 1 4>", "<3 1 2 4>", "<4 2 3 1>", "<3 4 1 2>", "<4 3 2 1>"];
    alone().gives(Edit::List(lists::reorder), "<1 2 3 4>", &orders);
    alone().gives(Edit::List(lists::reorder), "[(1) (2) (3) (4)]", &["[(4) (3) (2) (1)]"]);
}

#[test]
fn splice_crosses_two_lists() {
    let crosses = ["\"ayz\"", "\"xyc\"", "\"ayc\"", "\"xabcyz\""];
    with_donor("\"xyz\"").gives(Edit::List(lists::splice), "\"abc\"", &crosses);
    with_donor("[(8) (9)]").gives(Edit::List(lists::splice), "[(1) (2)]", &["[(1) (9)]"]);
}

#[test]
fn chain_appends_whole_lists() {
    with_donor("\"xy\"").gives(
        Edit::List(lists::chain),
        "\"a\"",
        &["\"axy\"", "\"axyxy\"", "\"ax y \""],
    );
}

#[test]
fn nudge_makes_the_least_change_to_one_choice() {
    alone().gives(
        Edit::Tape(numbers::nudge),
        "<5 7> ('a)",
        &["<5 8> ('a)", "<-5 7> ('a)", "<5 7> ('A)"],
    );
}

#[test]
fn scale_keeps_proportions() {
    alone().gives(Edit::Tape(numbers::scale), "(1) <2 3>", &["(10) <20 30>"]);
}

#[test]
fn stride_steps_far_or_among_the_other_numbers() {
    let steps = ["<500 100>", "<499 500>", "<100 99>", "<112 500>"];
    alone().gives(Edit::Tape(numbers::stride), "<100 500>", &steps);
}

#[test]
fn a_number_becomes_a_constant_of_the_code() {
    let given = with(Dictionary { numbers: vec![(4096, 4)], ..Dictionary::default() });
    given.gives(Edit::Tape(numbers::constant), "(1)", &["(4095)", "(4096)", "(4097)"]);
}

#[test]
fn an_operand_among_the_numbers_becomes_the_other() {
    let given = comparing(Operands::Numbers(7, 900, 4));
    given.gives(Edit::Tape(operands::in_numbers), "(7) <3 7>", &["(7) <3 900>", "(900) <3 900>"]);
}

#[test]
fn redraw_leaves_a_gap() {
    alone().gives(Edit::Tape(groups::redraw), "((1) (2))", &["((1) ())", "()"]);
}

#[test]
fn another_variant_has_no_fields_yet() {
    alone().gives(Edit::Tape(groups::switch_variant), "(v1 (5)) (6)", &["(v3) (6)"]);
}

#[test]
fn transplant_takes_a_like_value_from_either_case() {
    let edit = Edit::Tape(groups::transplant);
    let results = with_donor("{9}").results(edit, "(1) (2) {3}");
    assert!(results.contains("(2) (2) {3}") && results.contains("(1) (2) {9}"));
    assert!(!results.contains("{9} (2) {3}"));
}

#[test]
fn a_twin_is_a_near_copy() {
    alone().gives(Edit::Tape(groups::twin), "<1 2 3> <9>", &["<1 2 3> <1 2 3>", "<1 3> <1 2 3>"]);
    assert!(alone().results(Edit::Tape(groups::twin), "(1) (2) <3 4>").is_empty());
}

#[test]
fn a_graft_grows_a_tree_by_a_level_and_keeps_its_keys_in_order() {
    let tree = "(v1 (v0) {5} (v0))";
    let grown = "(v1 (v1 (v0) {0} (v0)) {1} (v1 (v0) {2} (v0)))";
    with_donor(tree).gives(Edit::Tape(trees::crossover), tree, &[grown]);
}

#[test]
fn crossover_keeps_a_run_in_order_and_redraws_the_scalars_beside_it() {
    alone().gives(Edit::Tape(trees::crossover), "{4} <10 20 30> {5}", &["{} <0 2 4> {}"]);
}

#[test]
fn an_operand_in_a_text_becomes_the_other_however_it_is_spelt() {
    let edit = Edit::Text(operands::in_text);
    let word = comparing(Operands::Bytes(b"abc".into(), b"GET".into()));
    word.gives(edit, "\"xABCy\"", &["\"xGETy\""]);
    comparing(Operands::Numbers(0x6162, 0x7879, 2)).gives(edit, "b\"-ab-\"", &["b\"-xy-\""]);
    comparing(Operands::Numbers(0x61, 0x3A, 1)).gives(edit, "\"xaa\"", &["\"x:a\"", "\"x::\""]);
    comparing(Operands::Numbers(12, 750, 4)).gives(edit, "\"12 s 7\"", &["\"750 s 7\""]);
    comparing(Operands::Numbers(2, 5, 8)).gives(edit, "\"ab\"", &["\"abbbb\""]);
}

#[test]
fn letters_come_singly_or_in_a_row() {
    let given = with(Dictionary { letters: vec![b'#'], ..Dictionary::default() });
    given.gives(Edit::Text(text::letters), "\"ab\"", &["\"a#b\"", "\"#b\"", "\"ab######\""]);
}

#[test]
fn a_word_comes_from_the_dictionary() {
    let given = with(Dictionary { words: vec![b"null".into()], ..Dictionary::default() });
    given.gives(Edit::Text(text::word), "\"[]\"", &["\"[null]\""]);
}

#[test]
fn flip_changes_a_bit_or_adds_a_little() {
    alone().gives(Edit::Text(text::flip), "b\"ab\"", &["b\"qb\"", "b\"ae\""]);
}

#[test]
fn enclose_adds_both_brackets() {
    alone().gives(Edit::Text(text::enclose), "\"ab\"", &["\"(ab)\"", "\"a[b]\"", "\"ab(1)\""]);
}

#[test]
fn sprinkle_puts_one_letter_in_many_places() {
    alone().gives(Edit::Text(text::sprinkle), "\"abc\"", &["\"a b c \""]);
}

#[test]
fn a_field_replaces_the_same_field_of_another_length() {
    with_donor("\"100-ab\"").gives(Edit::Text(text::cross_fields), "\"7:xyz\"", &["\"7:ab\""]);
}

#[test]
fn a_limit_of_a_type_comes_in_decimal_or_in_binary() {
    alone().gives(Edit::Text(numerals::put_number), "\"n=1\"", &["\"n=4294967296\""]);
    alone().gives(Edit::Text(numerals::put_number), "b\"\"", &["b\"\u{7f}\u{ff}\""]);
}

#[test]
fn a_numeral_keeps_its_width() {
    let given = with(Dictionary { letters: vec![75], ..Dictionary::default() });
    given.gives(
        Edit::Text(numerals::vary),
        "\"a40\"",
        &["\"a00\"", "\"a99\"", "\"a41\"", "\"a76\""],
    );
}

/// Runs `check` on edits of the case for every purpose, several deep.
fn for_all_edits(case: &Outline, check: &dyn Fn(Purpose, &Tape)) {
    let mut given = comparing(Operands::Numbers(u64::MAX, 1 << 63, 8));
    given.donor = Some(case.clone());
    for (seed, purpose) in (0..SEEDS).zip(PURPOSES.into_iter().cycle()) {
        let mut mutator = Mutator::new(purpose, &given, seed);
        mutator.dictionary = &given.dictionary;
        check(purpose, &mutator.havoc(case, 1 + seed as usize % 4, &purpose.weights()));
    }
}

#[test]
fn no_value_overflows() {
    let mut case = outline("[(0) (0)] (0) (f1e308)");
    let mut values = [i128::MAX, i128::MIN, i128::MAX].into_iter();
    for token in &mut case.tape.tokens {
        if let Token::Choice(it @ Choice { kind: Kind::Integer, .. }) = token {
            (it.lo, it.hi, it.value) = (i128::MIN, i128::MAX, values.next().unwrap());
        }
    }
    for_all_edits(&case, &|_, _| {});
}

#[test]
fn bytes_of_a_fixed_length_never_fall_short_and_seldom_stay_as_they_were() {
    let mut case = outline("b\"abcdefgh 12345678\"");
    case.tape.tokens[1] = Token::Choice(Choice::bare(Kind::Length, 17));
    let unchanged = std::cell::Cell::new(0);
    for_all_edits(&case, &|purpose, tape| {
        if let (Purpose::Text(_), Some(Token::Run(run))) = (purpose, tape.tokens.get(2)) {
            let is_same = Token::Run(run.part(0..17)) == case.tape.tokens[2];
            unchanged.set(unchanged.get() + u64::from(is_same));
        }
    });
    assert!(unchanged.get() < SEEDS / PURPOSES.len() as u64 / 10, "{unchanged:?}");
}

#[test]
fn fields_of_a_mate_take_the_place_of_the_same_ones() {
    let (case, mate) = (outline("\"ab 1 cd\""), outline("\"xyz 262 pq\""));
    let edited = |seed: u64| Mutator::new(Purpose::Text(0), &case, seed).fields(&case, &mate);
    let all: Vec<_> = (0..SEEDS).filter_map(edited).map(|it| shown(&it)).collect();
    assert!(all.iter().any(|it| it == "\"xyz 1 pq\""));
    assert!(all.iter().all(|it| it.split(' ').count() == 3), "{all:?}");
}
