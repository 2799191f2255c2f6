//! What input and output take, and how they fail.

use std::io::{Error, ErrorKind, SeekFrom};
use std::net::Shutdown;

use super::{Sample, build, sums, units, via};
use crate::source::{Draw, Layout, Source};

// The kinds are those of Rust 1.88. One more would change what a stored input means.
units! {
    ErrorKind: Other, NotFound, PermissionDenied, Interrupted, WouldBlock, UnexpectedEof, TimedOut,
        InvalidInput, InvalidData, AlreadyExists, BrokenPipe, WriteZero, Unsupported, OutOfMemory,
        ConnectionRefused, ConnectionReset, ConnectionAborted, NotConnected, HostUnreachable,
        NetworkUnreachable, NetworkDown, AddrInUse, AddrNotAvailable, NotADirectory, IsADirectory,
        DirectoryNotEmpty, ReadOnlyFilesystem, StaleNetworkFileHandle, StorageFull, NotSeekable,
        QuotaExceeded, FileTooLarge, ResourceBusy, ExecutableFileBusy, Deadlock, CrossesDevices,
        TooManyLinks, InvalidFilename, ArgumentListTooLong;
    Shutdown: Read, Write, Both;
}

sums! {
    SeekFrom<>: Start(u64), Current(i64), End(i64);
}

// No error carries an OS error code, because its meaning would depend on the platform.
via! {
    [] Error: (ErrorKind, Option<String>) => |(kind, message)| match message {
        Some(message) => Self::new(kind, message),
        None => kind.into(),
    };
}
