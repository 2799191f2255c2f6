//! What a run writes down as it goes, in memory that outlives its process, however that ends.

use std::ffi::c_int;
use std::io;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

use purecheck_core::codec;
use purecheck_core::guided::Trace;
use purecheck_core::internal::{Codec, Execution, Finish, Moment, Switch};

use crate::runner::guided::hooks;
use crate::runner::guided::journal::mmap;

/// Only the pages that are written take memory.
const BYTES: usize = 16 << 20;
const READ_AND_WRITE: c_int = 3;
const SHARED_AND_ANONYMOUS: c_int = 0x21;
/// Marks the end of the log. No item starts with this byte.
const END: u8 = 0xFF;

pub(super) enum Incident {
    Switch(Switch),
    Spawn,
    Moment(Moment),
    End { finish: Finish, choices: u32, trace: Trace },
}

codec!(enum Incident { 0 => Switch(switch), 1 => Spawn, 2 => Moment(moment), 3 => End { finish, choices, trace } });

#[derive(Clone)]
pub(super) struct Chronicle {
    memory: &'static [AtomicU8],
    length: usize,
    /// This is allocated in advance, so that recording a switch never allocates.
    buffer: Vec<u8>,
}

/// An execution in which nothing happened before this end.
pub(super) fn ended(finish: Finish) -> Execution {
    Execution { finish, switches: Vec::new(), threads: 1, choices: 0, moments: Vec::new() }
}

impl Chronicle {
    pub(super) fn new() -> io::Result<Self> {
        // SAFETY: a new mapping is filled with zeros, and this one is never removed.
        let memory = unsafe {
            let start =
                mmap(std::ptr::null_mut(), BYTES, READ_AND_WRITE, SHARED_AND_ANONYMOUS, -1, 0);
            (start.addr() != usize::MAX).then(|| std::slice::from_raw_parts(start.cast(), BYTES))
        };
        Ok(Self {
            memory: memory.ok_or_else(io::Error::last_os_error)?,
            length: 0,
            buffer: vec![0; 64],
        })
    }

    pub(super) fn clear(&self) {
        self.memory[0].store(END, Relaxed);
    }

    pub(super) fn write(&mut self, item: &Incident) {
        self.buffer.clear();
        self.buffer.extend([0; 5]);
        item.encode(&mut self.buffer);
        let length = (self.buffer.len() - 5) as u32;
        self.buffer[1..5].copy_from_slice(&length.to_le_bytes());
        self.buffer.push(END);
        let Some(room) = self.memory.get(self.length..self.length + self.buffer.len()) else {
            return;
        };
        // The first byte is written last, so that a crash never leaves a partial item visible.
        room.iter().zip(&self.buffer).rev().for_each(|(slot, &byte)| slot.store(byte, Relaxed));
        self.length += self.buffer.len() - 1;
    }

    /// Reads the log of a process that has ended. If the log does not say how it ended, `death` is assumed.
    pub(super) fn read(&self, death: Finish) -> Execution {
        let (mut execution, mut bytes) =
            (ended(death), self.memory.iter().map(|it| it.load(Relaxed)));
        while bytes.next() == Some(0) {
            let length = u32::from_le_bytes([0; 4].map(|_| bytes.next().unwrap_or(0)));
            match Incident::from_bytes(&bytes.by_ref().take(length as usize).collect::<Vec<u8>>()) {
                Some(Incident::Switch(switch)) => execution.switches.push(switch),
                Some(Incident::Spawn) => execution.threads += 1,
                Some(Incident::Moment(moment)) => execution.moments.push(moment),
                Some(Incident::End { finish, choices, trace }) => {
                    (execution.finish, execution.choices) = (finish, choices);
                    hooks::adopt_trace(trace);
                }
                None => break,
            }
        }
        execution
    }
}
