//! Looks for an order of concurrent calls that a sequential model explains.

/// A call that was made, with its result, between two ticks of one clock.
pub(super) struct Invocation<'a, C, R> {
    pub(super) call: &'a C,
    pub(super) result: R,
    pub(super) start: u32,
    pub(super) end: u32,
}

/// Whether some order of the `pending` calls gives their results on the `model`. A call that ended
/// before another began must come first (Wing and Gong, 1993).
pub(super) fn has_order<M: Clone, C, R: PartialEq>(
    model: &M,
    pending: &[&Invocation<'_, C, R>],
    apply: &impl Fn(&mut M, &C) -> R,
) -> bool {
    let Some(first_end) = pending.iter().map(|it| it.end).min() else { return true };
    (0..pending.len()).filter(|&at| pending[at].start < first_end).any(|at| {
        let mut model = model.clone();
        apply(&mut model, pending[at].call) == pending[at].result
            && has_order(&model, &[&pending[..at], &pending[at + 1..]].concat(), apply)
    })
}

#[cfg(test)]
mod tests {
    use super::{Invocation, has_order};
    use crate::{Checkable, cover, foreach_in, vec_of};

    #[allow(clippy::trivially_copy_pass_by_ref, reason = "the checker passes a call so")]
    fn swap(register: &mut u8, new: &u8) -> u8 {
        std::mem::replace(register, *new)
    }

    /// Tries every sequence of positions of this length, though most are not permutations.
    fn by_brute_force(calls: &[Invocation<'_, u8, u8>]) -> bool {
        let count = calls.len();
        (0..count.pow(count.try_into().unwrap())).any(|code| {
            let order: Vec<usize> = (0..count)
                .scan(code, |rest, _| Some(std::mem::replace(rest, *rest / count) % count))
                .collect();
            let may_precede = |(at, &a): (usize, &usize)| {
                order[at + 1..].iter().all(|&b| a != b && calls[b].end > calls[a].start)
            };
            let mut register = 0;
            order.iter().enumerate().all(may_precede)
                && order.iter().all(|&at| swap(&mut register, calls[at].call) == calls[at].result)
        })
    }

    #[test]
    fn it_agrees_with_brute_force() {
        let law = foreach_in(vec_of((0..2_u8, 0..2_u8, 0..5_u32, 0..4_u32), 1..=4), |history| {
            // Starts are even and ends odd, as no two share a tick.
            let calls: Vec<_> = history
                .iter()
                .map(|(call, result, start, length)| Invocation {
                    call,
                    result: *result,
                    start: 2 * start,
                    end: 2 * (start + length) + 1,
                })
                .collect();
            let expected = by_brute_force(&calls);
            cover!("explained", expected, 0.1);
            cover!("unexplained", !expected, 0.1);
            has_order(&0, &calls.iter().collect::<Vec<_>>(), &swap) == expected
        });
        law.check().assert(2000);
    }
}
