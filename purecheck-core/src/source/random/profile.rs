//! The profile of a case: random bits that stay fixed while it is drawn, and select its styles.

/// Each setting has its own bits, so that the settings vary independently.
#[derive(Clone, Copy, Default)]
pub(super) struct Profile(pub(super) u64);

macro_rules! settings {
    ($($(#[$doc:meta])* $name:ident: $start:literal..$end:literal,)*) => {
        impl Profile {$(
            $(#[$doc])*
            #[inline(always)]
            pub(super) fn $name(self) -> usize {
                (self.0 >> $start) as usize & ((1 << ($end - $start)) - 1)
            }
        )*}
    };
}

// A setting that is a condition holds where its bits are zero.
settings! {
    /// Which mix of integer styles.
    numbers: 0..5,
    /// Which mix of text styles, as a fraction of 256.
    letters: 5..13,
    /// Whether the styles for the law's literals replace both mixes.
    literal: 13..15,
    /// How strongly some alternatives are favoured. In half of the cases, not at all.
    swarm: 15..18,
    /// Whether trees are full, or which way a spine bends.
    shape: 18..20,
    lopsided: 20..23,
    /// A parameter of the integer style: a reach, a period or a step.
    flavour: 23..26,
    /// Whether a sorted run falls, and where it starts.
    slope: 26..29,
    /// The block of Unicode, or another parameter of a style that needs none.
    script: 29..33,
    /// How many different characters a repetitive text has, less one.
    repeats: 33..35,
    enclosed: 35..38,
    /// Selects the few characters of the `Syntax` style.
    syntax: 38..58,
    /// Whether a gap is filled freely, and not from the values around it.
    unrelated: 58..60,
    size: 60..64,
}
