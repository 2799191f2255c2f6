//! One law for each size of file.

use purecheck::prelude::*;

macro_rules! laws {
    ($($law:ident: $size:literal,)*) => {$(
        #[meta]
        fn $law(#[within(vec_of(any::<u8>(), $size..=$size))] file: Vec<u8>) {
            chunks::read(&file);
        }
    )*};
}

laws! {
    of_64: 64,
    of_4096: 4096,
    of_65536: 65536,
    of_1048576: 1048576,
}
