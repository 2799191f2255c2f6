//! What it means to be a patch, for any kind of state.

/// A change that applies to some states of type `S`.
pub trait Patch<S> {
    /// The changed state, or `None` if the patch does not apply to `state`.
    fn action(&self, state: S) -> Option<S>;
}

/// A patch that can be taken back. [`PatchInvert`](crate::PatchInvert) is its law.
///
/// Every [`Polar`] patch is one already.
pub trait InvPatch<S>: Patch<S> {
    /// The state that [`action`](Patch::action) turns into `state`, or `None` if there is none.
    fn undo(&self, state: S) -> Option<S>;
}

/// A value with an opposite of the same type.
pub trait Polar {
    /// The opposite. Inverting twice gives the original.
    #[must_use]
    fn inv(&self) -> Self;
}

impl<S, P: Patch<S> + Polar> InvPatch<S> for P {
    fn undo(&self, state: S) -> Option<S> {
        self.inv().action(state)
    }
}
