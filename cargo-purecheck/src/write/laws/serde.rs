//! A value survives a round trip through serde.

use super::add_instance;
use crate::write::suite::Suite;

const TRAITS: [&str; 2] = ["Serialize", "Deserialize"];

pub(super) fn write(suite: &mut Suite<'_>) {
    for subject in suite.api.types.values() {
        let is_fit = TRAITS.iter().chain(&["PartialEq"]).all(|it| subject.implements(it));
        // The theory goes through JSON, which has no infinite float.
        if is_fit && subject.has_by_hand(&TRAITS) && !suite.is_made_of_floats(&subject.ty) {
            add_instance(
                suite,
                subject,
                "SerdeLaws",
                "`Deserialize` is there to read what `Serialize` writes.",
            );
        }
    }
}
