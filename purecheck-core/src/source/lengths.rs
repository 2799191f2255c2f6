//! Notes the lists whose greatest length the user has stated, and lets a case aim at one.

use super::wide::Recipe;
use super::{Origin, Site, Source};

/// Ordinary cases cover a range that ends below this. One that ends above it has no real bound.
const STATED: std::ops::RangeInclusive<usize> = 32..=1 << 20;
const MOST_SITES: usize = 24;
/// So many lists of one site can be long in one case, which bounds its size.
const MOST_LISTS: u32 = 4;

/// The length that the lists of one site are to have.
#[derive(Clone, Copy)]
pub(crate) struct Aim {
    pub(crate) site: Site,
    /// How far into the range it lies, from 0 to 1.
    pub(crate) share: f32,
    /// A bit for each of the first few lists, which says whether it is meant.
    pub(crate) lists: u8,
}

#[derive(Default)]
pub(super) struct Stated {
    /// Each with the greatest length that it has allowed.
    sites: Vec<(Site, usize)>,
    /// How many lists of the site that is aimed at have come in this case.
    pub(super) met: u32,
    /// The length of the next list.
    pub(super) due: Option<usize>,
}

impl Stated {
    pub(super) fn take_due(&mut self) -> usize {
        self.due.take().unwrap_or_default()
    }
}

impl Source {
    /// Says that the next list is made at this site, within these lengths.
    pub(crate) fn state_lengths(&mut self, site: Site, (lo, hi): (usize, usize)) {
        if lo == hi || !STATED.contains(&hi) {
            return;
        }
        let Stated { sites, met, due } = &mut self.stated;
        match sites.iter().position(|(known, _)| known.is(site)) {
            Some(at) => sites[at].1 = sites[at].1.max(hi),
            None if sites.len() < MOST_SITES => sites.push((site, hi)),
            None => {}
        }
        if let Origin::Wide(Recipe { aim: Some(aim), .. }) = &self.origin
            && aim.site.is(site)
        {
            let is_meant = *met < MOST_LISTS && aim.lists >> *met & 1 == 1;
            *due = is_meant.then(|| lo + ((hi - lo) as f32 * aim.share).round() as usize);
            *met += 1;
        }
    }

    /// The sites of such lists so far, each with its greatest length.
    pub(crate) fn stated_lengths(&self) -> &[(Site, usize)] {
        &self.stated.sites
    }

    /// Whether this case has had a list of the site that it aims at.
    pub(crate) fn has_met_aim(&self) -> bool {
        self.stated.met > 0
    }
}
