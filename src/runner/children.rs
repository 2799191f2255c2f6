//! Ends the programs that a law has started, when the law is given up.
//!
//! std can signal nothing but a child of its own, so the shell sends the signals.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// Makes a worker the leader of a process group, so that its children can be found after it dies.
pub fn lead_group(command: &mut Command) -> &mut Command {
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(command, 0);
    command
}

/// Kills the group of this leader, and those of its descendants that have left the group.
pub fn kill_group(leader: u32) {
    let mut victims = Vec::new();
    add_of_process(&leader.to_string(), &mut victims);
    victims.push(format!("-{leader}"));
    kill(&victims);
}

/// The folder in which Linux describes the running thread.
pub fn this_thread() -> Option<PathBuf> {
    fs::canonicalize("/proc/thread-self").ok()
}

/// Kills the descendants of a thread.
pub fn kill_of_thread(thread: &Path) {
    let mut victims = Vec::new();
    add_of_thread(thread, &mut victims);
    kill(&victims);
}

fn add_of_process(id: &str, victims: &mut Vec<String>) {
    let Ok(threads) = fs::read_dir(format!("/proc/{id}/task")) else { return };
    for thread in threads.flatten() {
        add_of_thread(&thread.path(), victims);
    }
}

fn add_of_thread(thread: &Path, victims: &mut Vec<String>) {
    for child in fs::read_to_string(thread.join("children")).unwrap_or_default().split_whitespace()
    {
        // A dead child is listed until it is waited for.
        if fs::read_to_string(format!("/proc/{child}/stat")).is_ok_and(|it| !it.contains(") Z ")) {
            victims.push(child.into());
            add_of_process(child, victims);
        }
    }
}

fn kill(victims: &[String]) {
    if cfg!(unix) && !victims.is_empty() {
        let mut shell = Command::new("/bin/sh");
        shell.args(["-c", &format!("kill -s KILL -- {}", victims.join(" "))]);
        drop(shell.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null()).status());
    }
}
