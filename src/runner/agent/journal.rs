//! The case that is running, kept where another process can read it after a crash.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::hooks;

/// That of the file, which is mostly a hole.
const SIZE: usize = 16 << 20;
/// The number of the case, and its length. The case follows.
const HEADER: usize = 16;

pub(super) struct Journal {
    memory: &'static mut [u8],
    buffer: Vec<u8>,
}

impl Journal {
    pub(super) fn create(path: &Path) -> io::Result<Self> {
        Ok(Self { memory: hooks::map(path, SIZE)?, buffer: Vec::new() })
    }

    pub(super) fn set_number(&mut self, number: u64) {
        self.memory[..8].copy_from_slice(&number.to_le_bytes());
    }

    pub(super) fn set_case(&mut self, pack: &dyn Fn(&mut Vec<u8>)) {
        self.buffer.clear();
        pack(&mut self.buffer);
        self.buffer.truncate(SIZE - HEADER);
        self.memory[8..HEADER].copy_from_slice(&(self.buffer.len() as u64).to_le_bytes());
        self.memory[HEADER..][..self.buffer.len()].copy_from_slice(&self.buffer);
    }

    /// The number and the case, if one was started.
    pub(super) fn read(path: &Path) -> Option<(u64, Vec<u8>)> {
        let (mut file, mut number, mut length) = (File::open(path).ok()?, [0; 8], [0; 8]);
        file.read_exact(&mut number).and_then(|()| file.read_exact(&mut length)).ok()?;
        let mut case = Vec::new();
        file.take(u64::from_le_bytes(length)).read_to_end(&mut case).ok()?;
        (!case.is_empty()).then_some((u64::from_le_bytes(number), case))
    }
}
