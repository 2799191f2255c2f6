//! Where a worker has died: the number of the last edge that law code took.
//!
//! It tells one crash from another within a build. A dying process can send no message, so an
//! instrumented worker prints it among its output.

/// The number and the end of the line follow this.
pub const MARK: &str = "\0purecheck site ";

/// Takes all sites out of a worker's output, and gives the last.
pub fn take(output: &mut String) -> Option<u32> {
    let mut site: Option<u32> = None;
    while let Some(start) = output.find(MARK) {
        let end = output[start..].find('\n').map_or(output.len(), |at| start + at + 1);
        site = output[start + MARK.len()..end].trim_end().parse().ok();
        output.replace_range(start..end, "");
    }
    site
}
