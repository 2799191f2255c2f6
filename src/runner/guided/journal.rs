//! Writes the journal, which `protocol::journal` describes and reads.

#![allow(unsafe_code)]

use std::ffi::{c_int, c_long, c_void};
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::os::fd::AsRawFd;
use std::path::Path;

use purecheck_core::internal::Upcoming;

/// Room for a case of 64 MB, even at several bytes a choice. What no case reaches is a hole in the
/// file, and costs nothing.
const SIZE: usize = 256 << 20;
/// The disk space that is reserved at the start. Most cases need no more.
const FIRST_ROOM: usize = 64 << 10;
/// The size of the header, which holds the number of the case and its length.
const HEAD: usize = 16;

pub struct Journal {
    file: File,
    memory: &'static mut [u8],
    /// How many bytes have disk space allocated. A write to a hole on a full disk would kill the process.
    reserved: usize,
    buffer: Vec<u8>,
}

impl Journal {
    pub fn create(path: &Path) -> io::Result<Self> {
        let file = File::create_new(path)?;
        let mut journal = Self { memory: map(&file, SIZE)?, file, reserved: 0, buffer: Vec::new() };
        journal.reserve(FIRST_ROOM).map(|()| journal)
    }

    fn reserve(&mut self, length: usize) -> io::Result<()> {
        if length > self.reserved {
            let length = length.next_multiple_of(FIRST_ROOM);
            self.file.seek(SeekFrom::Start(self.reserved as u64))?;
            io::copy(&mut io::repeat(0).take((length - self.reserved) as u64), &mut self.file)?;
            self.reserved = length;
        }
        Ok(())
    }

    /// After an error, the journal has only the number of the case.
    pub fn write(&mut self, next: &Upcoming<'_>) -> io::Result<()> {
        self.buffer.clear();
        next.encode(&mut self.buffer);
        let reserved = self.reserve(SIZE.min(HEAD + self.buffer.len()));
        let (head, room) = self.memory[..self.reserved].split_at_mut(HEAD);
        let (number, length) = head.split_at_mut(HEAD / 2);
        // A case that is cut short cannot be decoded, so it is never taken for another.
        let case = &self.buffer[..self.buffer.len().min(room.len())];
        number.copy_from_slice(&next.number.to_le_bytes());
        length.copy_from_slice(&(case.len() as u64).to_le_bytes());
        room[..case.len()].copy_from_slice(case);
        reserved
    }
}

unsafe extern "C" {
    pub(super) fn mmap(
        at: *mut c_void,
        length: usize,
        access: c_int,
        flags: c_int,
        file: c_int,
        offset: c_long,
    ) -> *mut c_void;
}

/// Extends an empty file to `length` and maps it. Writes to the mapping need no system call, and
/// survive however the process dies.
fn map(file: &File, length: usize) -> io::Result<&'static mut [u8]> {
    const READ_AND_WRITE: c_int = 3;
    const SHARED: c_int = 1;
    file.set_len(length as u64)?;
    // SAFETY: this asks for new memory, and touches none.
    let start =
        unsafe { mmap(std::ptr::null_mut(), length, READ_AND_WRITE, SHARED, file.as_raw_fd(), 0) };
    if start.addr() == usize::MAX {
        return Err(io::Error::last_os_error());
    }
    // SAFETY: the memory is never unmapped, and the file is written in no other way while
    // the memory is borrowed.
    Ok(unsafe { std::slice::from_raw_parts_mut(start.cast(), length) })
}
