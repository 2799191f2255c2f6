//! Carries a worker's messages in the pipe that has its output, so that the two keep their order.
//!
//! A frame is a line end, a header line and a part of a message. The header starts with a nonce,
//! which no output will happen to hold.

use std::io::{self, BufRead, BufReader, Read, Write};

/// With its header, a frame fits in the 512 bytes that every pipe writes in one piece.
const PART: usize = 460;
/// Output without a line end is passed on in pieces of this size, to bound the memory it takes.
const LONGEST_LINE: u64 = 64 << 10;

pub fn write(pipe: &mut impl Write, nonce: &str, message: &[u8]) -> io::Result<()> {
    let mut rest = message;
    while !rest.is_empty() {
        let header = format!("\n{nonce} {}\n", rest.len());
        let part;
        (part, rest) = rest.split_at(PART.min(rest.len()));
        pipe.write_all(&[header.as_bytes(), part].concat())?;
    }
    Ok(())
}

/// The length of the rest of a message, if this line is a header.
fn header(line: &[u8], nonce: &str) -> Option<usize> {
    str::from_utf8(line.strip_prefix(nonce.as_bytes())?).ok()?.trim().parse().ok()
}

/// Sorts all that comes from the pipe into the bytes of messages and output.
pub fn read(pipe: impl Read, nonce: &str, hear: &dyn Fn(Vec<u8>), print: &dyn Fn(&[u8])) {
    let (mut pipe, mut line, mut message) = (BufReader::new(pipe), Vec::new(), Vec::new());
    // A frame starts with a newline that is not output, so each newline is held back until the next
    // line is seen.
    let mut is_held = false;
    while pipe.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut line).is_ok_and(|it| it > 0) {
        let has_end = line.pop_if(|last| *last == b'\n').is_some();
        if let Some(rest) = header(&line, nonce) {
            is_held = false;
            let start = message.len();
            message.resize(start + rest.min(PART), 0);
            if pipe.read_exact(&mut message[start..]).is_err() {
                return;
            }
            if rest <= PART {
                hear(std::mem::take(&mut message));
            }
        } else {
            if std::mem::replace(&mut is_held, has_end) {
                line.insert(0, b'\n');
            }
            print(&line);
        }
        line.clear();
    }
    if is_held {
        print(b"\n");
    }
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;

    use super::*;
    use crate::{Checkable, foreach};

    #[test]
    fn any_output_and_any_messages_come_apart() {
        let law = foreach(|parts: Vec<(Vec<u8>, String, u8)>| {
            let (mut pipe, mut printed, mut sent) = (Vec::new(), Vec::new(), Vec::new());
            for (output, text, times) in parts {
                let message = format!("!{}", text.repeat(times.into())).into_bytes();
                pipe.extend(&output);
                write(&mut pipe, "purecheck-0123", &message).unwrap();
                printed.extend(output);
                sent.push(message);
            }
            let (heard, output) = (RefCell::new(Vec::new()), RefCell::new(Vec::<u8>::new()));
            let hear = |message: Vec<u8>| heard.borrow_mut().push(message);
            read(&pipe[..], "purecheck-0123", &hear, &|it| output.borrow_mut().extend(it));
            (heard.take(), output.take()) == (sent, printed)
        });
        law.check().assert(200);
    }
}
