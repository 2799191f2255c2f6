//! All that passes between a supervisor and a worker.

pub mod frames;
pub mod inbox;
pub mod journal;
mod messages;
pub mod site;

pub use messages::{
    BEAT, Blob, Job, Listing, MARKER, Message, Request, Script, Task, WORKER_ARGUMENT,
};
