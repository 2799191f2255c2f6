//! Parses the values of flags.

use std::time::Duration;

use purecheck::__command::{check_seeds, seconds, whole};

/// The seconds for one case. An empty variable gives none, as if it were unset.
#[derive(Clone, Copy)]
pub(super) struct Timeout(pub(super) Option<f64>);

pub(super) fn time(text: &str) -> Result<Duration, &'static str> {
    let time = seconds(text.trim()).and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.ok_or("it must be a time above 0, such as 90, 30s or 10m")
}

pub(super) fn timeout(text: &str) -> Result<Timeout, &'static str> {
    Ok(Timeout(if text.is_empty() { None } else { Some(time(text)?.as_secs_f64()) }))
}

// An empty variable is unset.
pub(super) fn seed(text: &str) -> Result<u64, &'static str> {
    whole(if text.is_empty() { "0" } else { text.trim() })
        .ok_or("it must be a whole number below 2^64")
}

pub(super) fn seeds(folder: &str) -> Result<String, String> {
    check_seeds(folder)?;
    absolute(folder)
}

/// A law runs in the folder of its package, so it needs the whole path.
pub(super) fn absolute(path: &str) -> Result<String, String> {
    let path = std::path::absolute(path).map_err(|error| error.to_string())?;
    path.into_os_string().into_string().map_err(|_| "its path is not UTF-8".into())
}

pub(super) fn refuse(_: &str) -> Result<String, &'static str> {
    Err("this command runs each case once, however long that takes")
}

pub(super) fn count(text: &str) -> Result<u64, &'static str> {
    whole(text)
        .filter(|&count| count > 0)
        .ok_or("it must be a whole number of at least 1, such as 10_000 or 1e6")
}

pub(super) fn partition(text: &str) -> Result<(u64, u64), &'static str> {
    let numbers =
        text.trim_start_matches("hash:").split_once('/').and_then(|(m, n)| whole(m).zip(whole(n)));
    numbers.filter(|(m, n)| (1..=*n).contains(m)).ok_or("it must be M/N, with M from 1 to N")
}
