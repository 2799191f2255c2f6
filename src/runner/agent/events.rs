//! What an agent tells `cargo purecheck`: lines of JSON, in a file that no law writes to.

use std::fs::File;
use std::io::Write;
use std::path::Path;

use crate::runner::output::json::Object;

pub(super) struct Events(File);

pub(super) fn event(kind: &str) -> Object {
    Object::default().text("event", kind)
}

impl Events {
    pub(super) fn open(folder: &Path) -> std::io::Result<Self> {
        File::options().append(true).open(folder.join("events")).map(Self)
    }

    /// If that fails, the command misses the last event, and says so.
    pub(super) fn send(&self, event: &Object) {
        drop((&self.0).write_all(format!("{event}\n").as_bytes()));
    }
}
