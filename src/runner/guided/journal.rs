//! Writes the journal, which `protocol::journal` describes and reads.

#![allow(unsafe_code)]

use std::ffi::{c_int, c_long, c_void};
use std::fs::File;
use std::io;
use std::os::fd::AsRawFd;
use std::path::Path;

use purecheck_core::internal::Upcoming;

/// Room for a case of 64 MB, even at several bytes a choice. What no case reaches is a hole in the
/// file, and costs nothing.
const SIZE: usize = 256 << 20;

pub struct Journal {
    memory: &'static mut [u8],
    buffer: Vec<u8>,
}

impl Journal {
    pub fn create(path: &Path) -> io::Result<Self> {
        Ok(Self { memory: map(path, SIZE)?, buffer: Vec::new() })
    }

    pub fn write(&mut self, next: &Upcoming<'_>) {
        self.buffer.clear();
        next.encode(&mut self.buffer);
        let (number, rest) = self.memory.split_at_mut(8);
        let (length, room) = rest.split_at_mut(8);
        // A case that is cut short cannot be decoded, so it is never taken for another.
        let case = &self.buffer[..self.buffer.len().min(room.len())];
        number.copy_from_slice(&next.number.to_le_bytes());
        length.copy_from_slice(&(case.len() as u64).to_le_bytes());
        room[..case.len()].copy_from_slice(case);
    }
}

unsafe extern "C" {
    fn mmap(
        at: *mut c_void,
        length: usize,
        access: c_int,
        flags: c_int,
        file: c_int,
        offset: c_long,
    ) -> *mut c_void;
}

/// The contents of a new file of this length. What is written to them needs no system call, and
/// is kept however the process dies.
fn map(path: &Path, length: usize) -> io::Result<&'static mut [u8]> {
    const READ_AND_WRITE: c_int = 3;
    const SHARED: c_int = 1;
    let file = File::create_new(path)?;
    file.set_len(length as u64)?;
    // SAFETY: this asks for new memory, and touches none.
    let start =
        unsafe { mmap(std::ptr::null_mut(), length, READ_AND_WRITE, SHARED, file.as_raw_fd(), 0) };
    if start.addr() == usize::MAX {
        return Err(io::Error::last_os_error());
    }
    // SAFETY: the memory is never unmapped, and nothing else writes to the file.
    Ok(unsafe { std::slice::from_raw_parts_mut(start.cast(), length) })
}
