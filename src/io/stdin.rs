//! Standard input, a line at a time, decoded as a file is.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::io::{self, BufRead, Read};

use lamcheck_semantics::{DecodeError, Encoding, MAX_SOURCE_BYTES};

use crate::io::diagnostic::Diagnostic;
use crate::io::status::Failure;

#[derive(Default)]
struct Lines {
    decoded: VecDeque<String>,
    /// The bytes read so far.
    length: usize,
}

thread_local! {
    static LINES: RefCell<Lines> = RefCell::default();
}

/// The next line, without its end. It waits for no later one, unless the input is UTF-16.
pub fn next_line() -> Result<Option<String>, Failure> {
    let line = LINES.with_borrow_mut(|lines| {
        if lines.decoded.is_empty() {
            lines.refill()?;
        }
        Ok(lines.decoded.pop_front())
    });
    line.map_err(|error: io::Error| Diagnostic::cannot("read", "<stdin>".as_ref(), error).into())
}

impl Lines {
    fn refill(&mut self) -> io::Result<()> {
        let room = (MAX_SOURCE_BYTES + 1).saturating_sub(self.length);
        let (mut input, mut bytes) = (io::stdin().lock().take(room as u64), Vec::new());
        input.read_until(b'\n', &mut bytes)?;
        if bytes.contains(&0) || matches!(bytes[..], [0xff, 0xfe, ..] | [0xfe, 0xff, ..]) {
            input.read_to_end(&mut bytes)?;
        }
        self.length += bytes.len();
        if self.length > MAX_SOURCE_BYTES {
            return Err(io::Error::other(DecodeError::TooLarge));
        }
        let (text, _) = Encoding::decode(&bytes).map_err(io::Error::other)?;
        self.decoded.extend(text.lines().map(str::to_owned));
        Ok(())
    }
}
