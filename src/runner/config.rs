//! The confidence, its scale, the seed and the time limits, from a law, the flags and the environment.

use std::hash::{BuildHasher, RandomState};
use std::time::Duration;

use crate::registry::Law;

/// Whether the platform may lack processes, threads, a clock or files. A law then runs on the test's
/// own thread.
pub const IS_BARE: bool = cfg!(any(target_family = "wasm", miri));

/// The status with which libtest fails.
pub const FAILURE: u8 = 101;

#[derive(Clone, Copy, PartialEq)]
pub struct Config {
    pub confidence: u64,
    /// The factor that has yet to be applied to the confidence.
    pub scale: f64,
    pub seed: u64,
    /// The seconds that one case may take.
    pub timeout: f64,
    /// The seconds after which a law's sample ends.
    pub budget: Option<f64>,
    /// Whether a failing case is saved.
    pub save: bool,
}
purecheck_core::codec! { struct Config { confidence, scale, seed, timeout, budget, save } }

/// Miri is thousands of times slower.
const MIRI_CONFIDENCE: u64 = 32;

/// The names of the settings. Each has a flag of this name, and an environment variable.
pub const NAMES: [&str; 5] = ["confidence", "scale", "seed", "timeout", "budget"];

pub fn variable(name: &str) -> String {
    format!("PURECHECK_{}", name.to_ascii_uppercase())
}

/// The text of an environment variable. An empty one is unset.
pub fn environment(variable: &str) -> Option<String> {
    let text = std::env::var_os(variable)?.to_string_lossy().trim().to_owned();
    (!text.is_empty()).then_some(text)
}

/// A number that differs from run to run. It never reaches a law.
pub fn random() -> u64 {
    RandomState::new().hash_one(())
}

impl Config {
    pub const DEFAULT: Self = Self {
        confidence: if cfg!(miri) { MIRI_CONFIDENCE } else { 10_000 },
        scale: 1.0,
        seed: 0,
        timeout: 60.0,
        budget: None,
        save: false,
    };

    pub fn from_environment() -> Result<Self, String> {
        let mut config = Self::DEFAULT;
        for name in NAMES {
            if let Some(text) = environment(&variable(name)) {
                config.set(name, &text, &variable(name))?;
            }
        }
        config.save = match environment("PURECHECK_SAVE").as_deref() {
            None | Some("0" | "false") => false,
            Some("1" | "true") => true,
            Some(text) => return Err(format!("PURECHECK_SAVE is {text:?}, but must be 1 or 0")),
        };
        Ok(config)
    }

    /// Sets one of [`NAMES`] from the text that `origin` gave.
    pub fn set(&mut self, name: &str, text: &str, origin: &str) -> Result<(), String> {
        let invalid = |wanted: &str| format!("{origin} is {text:?}, but must be {wanted}");
        let time = || {
            seconds(text)
                .ok_or_else(|| invalid("a number of seconds above 0, or a time such as 30s or 10m"))
        };
        match name {
            "confidence" => self.confidence = count(text, origin)?,
            "scale" => {
                self.scale = positive(text)
                    .ok_or_else(|| invalid("a finite factor above 0, such as 100, 0.01 or 1e2"))?;
            }
            "seed" => {
                self.seed = whole(text).ok_or_else(|| invalid("a whole number below 2^64"))?;
            }
            "timeout" => self.timeout = time()?,
            _ => self.budget = Some(time()?),
        }
        Ok(())
    }

    /// The settings for one law. Its own take precedence, and the scale is applied to the resulting
    /// confidence.
    #[must_use]
    pub fn for_law(self, own: &Law) -> Self {
        Self {
            confidence: scaled(own.confidence.unwrap_or(self.confidence), self.scale),
            scale: 1.0,
            seed: own.seed.unwrap_or(self.seed),
            timeout: own.timeout.unwrap_or(self.timeout),
            budget: own.budget.or(self.budget),
            ..self
        }
    }

    pub fn limit(self) -> Duration {
        Duration::try_from_secs_f64(self.timeout).unwrap_or(Duration::MAX)
    }

    /// The settings that are not at their defaults, with their values.
    pub fn changes(self) -> Vec<(&'static str, String)> {
        let texts = |it: Self| {
            [
                it.confidence.to_string(),
                it.scale.to_string(),
                it.seed.to_string(),
                it.timeout.to_string(),
                it.budget.map(|it| it.to_string()).unwrap_or_default(),
            ]
        };
        let pairs = NAMES.into_iter().zip(texts(self)).zip(texts(Self::DEFAULT));
        pairs.filter(|((_, text), default)| text != default).map(|(pair, _)| pair).collect()
    }
}

/// The nearest whole number to the product, from 1 to `u64::MAX`.
#[allow(clippy::cast_possible_truncation, clippy::cast_sign_loss, reason = "it is to saturate")]
#[allow(clippy::cast_precision_loss, clippy::float_cmp, reason = "only 1 has to be exact")]
fn scaled(confidence: u64, scale: f64) -> u64 {
    if scale == 1.0 { confidence } else { ((confidence as f64 * scale).round() as u64).max(1) }
}

/// A finite number above 0.
fn positive(text: &str) -> Option<f64> {
    text.replace('_', "").parse().ok().filter(|&number: &f64| number > 0.0 && number.is_finite())
}

/// Reads `90`, `0.5`, `500ms`, `30s`, `10m` and `2h`.
pub fn seconds(text: &str) -> Option<f64> {
    let units = [("ms", 0.001), ("s", 1.0), ("m", 60.0), ("h", 3600.0), ("", 1.0)];
    let (number, unit) =
        units.iter().find_map(|(name, unit)| Some((text.strip_suffix(name)?, unit)))?;
    Some(positive(number.trim_end())? * unit).filter(|seconds| seconds.is_finite())
}

/// A whole number of at least 1.
pub fn count(text: &str, origin: &str) -> Result<u64, String> {
    whole(text).filter(|&count| count > 0).ok_or_else(|| {
        format!("{origin} is {text:?}, but must be a whole number of at least 1, such as 4, 10_000 or 1e4")
    })
}

/// Reads `10000`, `10_000`, `1e4` and `2.5e3`, exactly.
pub fn whole(text: &str) -> Option<u64> {
    let text = text.replace('_', "");
    let Some((mantissa, exponent)) = text.split_once(['e', 'E']) else { return text.parse().ok() };
    let (units, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let zeros = exponent.parse::<u32>().ok()?.checked_sub(u32::try_from(fraction.len()).ok()?)?;
    format!("{units}{fraction}").parse::<u64>().ok()?.checked_mul(10_u64.checked_pow(zeros)?)
}

#[cfg(test)]
mod tests {
    use super::{scaled, seconds, whole};

    #[test]
    fn a_time_may_have_a_unit() {
        let read = ["90", "90s", "1.5m", "90000ms", "0.025h", "90 s"].map(seconds);
        assert_eq!(read, [Some(90.0); 6]);
        assert_eq!(
            ["", "s", "0s", "-1m", "10x", "1m30s", "infs", "1e308h"].map(seconds),
            [None; 8]
        );
    }

    #[test]
    fn a_scaled_confidence_is_rounded_and_stays_in_range() {
        assert_eq!(scaled(100, 0.29), 29);
        assert_eq!(scaled(50, 1e-300), 1);
        assert_eq!(scaled(50, f64::MAX), u64::MAX);
        assert_eq!(scaled(u64::MAX - 1, 1.0), u64::MAX - 1);
    }

    #[test]
    fn whole_numbers_have_several_spellings() {
        for text in ["10000", "10_000", "1e4", "1E4", "1.0e4", "0.01e6"] {
            assert_eq!(whole(text), Some(10_000), "{text}");
        }
        for text in ["", "-1", "1.5", "10.000", "10,000", "1e-1", "1.25e1", "1e20", "e4", "ten"] {
            assert_eq!(whole(text), None, "{text}");
        }
    }
}
