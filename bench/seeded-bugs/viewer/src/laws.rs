//! One law for each planted bug. `bench/fuzz.py` writes the seeds.

use purecheck::prelude::*;

macro_rules! laws {
    ($($law:ident: $bug:literal,)*) => {$(
        #[meta(seeds = "seeds")]
        fn $law(file: &[u8]) {
            viewer::view(file, $bug);
        }
    )*};
}

laws! {
    frame_past_the_edge: 0,
    colour_past_the_palette: 1,
    three_fields: 2,
    many_frames: 3,
    after_10_kb: 4,
}
