//! Each deep bug as a law over default generators.

use purecheck::prelude::*;

macro_rules! law {
    ($law:ident, ($($argument:ident: $type:ty),*)) => {
        #[meta]
        fn $law($($argument: $type),*) -> bool {
            deep_bugs::$law($($argument),*)
        }
    };
}

deep_bugs::for_each_law!(law);
