//! The worker process: takes jobs from its inbox, and answers among its output.

use std::fs::File;
use std::io::{self, Write};
use std::process;
use std::sync::{Arc, Mutex};

use super::channel::lock;
use super::inbox::Inbox;
use super::{Host, Message, Threads, wire};
use crate::registry::Obligation;
use crate::runner::FAILURE;

/// Serves jobs until it is told to stop, or the supervisor goes away.
///
/// It writes at each beat, busy or not. The pipe closes however the supervisor ends, so no worker
/// outlives it, even in a hung law.
pub(in crate::runner) fn serve(obligations: &[Obligation], nonce: &str) {
    let (Ok(mut inbox), Ok(pipe)) = (Inbox::open(nonce), unlocked_stdout()) else {
        process::exit(FAILURE.into())
    };
    let (pipe, nonce) = (Mutex::new(pipe), nonce.to_owned());
    let send = Arc::new(move |message: Message| {
        if matches!(message, Message::Showing | Message::Failed(_) | Message::Done(_)) {
            drop(io::stdout().flush());
        }
        let mut pipe = lock(&pipe);
        if wire::frames(&message, &nonce).iter().any(|frame| pipe.write_all(frame).is_err()) {
            process::exit(0);
        }
    });
    let mut host = Threads::relaying(obligations, send.clone());
    while let Some((line, payload)) = inbox.next(&|| send(Message::Tick { tick: 0, case: 0 })) {
        let started = wire::parse_job(&line, payload).is_some_and(|job| host.start(&job).is_ok());
        loop {
            match host.next() {
                Ok(Some(done @ Message::Done(_))) => break send(done),
                Ok(Some(message)) if started => send(message),
                _ => process::exit(FAILURE.into()),
            }
        }
    }
}

/// The standard output without its lock, which a hung law may be holding.
fn unlocked_stdout() -> io::Result<File> {
    #[cfg(unix)]
    return std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned().map(File::from);
    #[cfg(windows)]
    return std::os::windows::io::AsHandle::as_handle(&io::stdout())
        .try_clone_to_owned()
        .map(File::from);
    #[cfg(not(any(unix, windows)))]
    return Err(io::ErrorKind::Unsupported.into());
}
