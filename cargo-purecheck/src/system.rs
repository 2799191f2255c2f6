//! What differs between systems. Only Linux gets further than [`check`].

use std::io;
use std::process::{Child, Command};

use anyhow::{Result, ensure};

/// The cargo that has started this program, or else the one on the path.
pub fn cargo() -> Command {
    Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()))
}

/// Whether programs for this platform can be instrumented and run here.
pub fn check(triple: &str) -> Result<()> {
    ensure!(
        cfg!(target_os = "linux") && triple.contains("-linux-"),
        "cannot instrument for {triple}: that needs Linux and a GNU-style linker. \
         `cargo test` checks the laws on any platform"
    );
    Ok(())
}

/// Starts a process in a group of its own, which Ctrl-C does not reach, and with any limit on its
/// memory, which its children inherit.
#[cfg(target_os = "linux")]
pub fn spawn(command: &mut Command, bytes: Option<u64>) -> io::Result<Child> {
    use rustix::process::{Pid, Resource, Rlimit, getrlimit, prlimit};

    let child = std::os::unix::process::CommandExt::process_group(command, 0).spawn()?;
    let limit = getrlimit(Resource::Data).current.into_iter().chain(bytes).min();
    let pid = Some(Pid::from_child(&child));
    // A process that has ended already needs no limit, and one that aborts should dump no core.
    let _ = prlimit(pid, Resource::Data, Rlimit { current: limit, maximum: limit });
    let _ = prlimit(pid, Resource::Core, Rlimit { current: Some(0), maximum: Some(0) });
    Ok(child)
}

#[cfg(not(target_os = "linux"))]
pub fn spawn(command: &mut Command, _: Option<u64>) -> io::Result<Child> {
    command.spawn()
}

/// The id of the process that started this one's parent.
pub fn grandparent() -> Option<String> {
    let parent = |id: &str| {
        let status = std::fs::read_to_string(format!("/proc/{id}/status")).ok()?;
        Some(status.lines().find_map(|line| line.strip_prefix("PPid:"))?.trim().to_owned())
    };
    parent(&parent("self")?)
}
