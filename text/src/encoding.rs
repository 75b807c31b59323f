//! The one step from the bytes of a file to its text.

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The longest file that is read, in bytes.
pub const MAX_SOURCE_BYTES: usize = 32 << 20;

/// Why bytes cannot be taken as text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DecodeError {
    /// The input is longer than [`MAX_SOURCE_BYTES`].
    #[error("the input is larger than the limit of {} MiB", MAX_SOURCE_BYTES >> 20)]
    TooLarge,
    /// The bytes break the rules of the encoding that they announce.
    #[error("line {line} is not valid {encoding}; save the file again as UTF-8")]
    Malformed {
        /// The name of the encoding.
        encoding: &'static str,
        /// The first line that breaks them, from 1.
        line: usize,
    },
    /// There are NUL characters.
    #[error("the input is binary data or UTF-32; save it again as UTF-8")]
    Binary,
}

/// How a file was saved, so that it can be saved the same way again.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Encoding {
    units: Units,
    byte_order_mark: bool,
    crlf: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Units {
    #[default]
    Utf8,
    Utf16Little,
    Utf16Big,
}

impl Encoding {
    /// Decodes UTF-8, UTF-16 or Windows-1252, to text whose lines end in `\n`.
    pub fn decode(bytes: &[u8]) -> Result<(String, Encoding), DecodeError> {
        if bytes.len() > MAX_SOURCE_BYTES {
            return Err(DecodeError::TooLarge);
        }
        let (encoding, mark) = encoding_rs::Encoding::for_bom(bytes).unwrap_or((sniff(bytes), 0));
        let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
        let text = text.ok_or_else(|| {
            let (damaged, _) = encoding.decode_without_bom_handling(&bytes[mark..]);
            let whole = damaged.split('\u{fffd}').next().unwrap_or_default();
            DecodeError::Malformed {
                encoding: encoding.name(),
                line: 1 + whole.matches('\n').count(),
            }
        })?;
        // DOS ended a file so.
        let text = text.trim_end_matches('\x1a');
        if text.contains('\0') {
            return Err(DecodeError::Binary);
        }
        let units = match encoding {
            _ if encoding == UTF_16LE => Units::Utf16Little,
            _ if encoding == UTF_16BE => Units::Utf16Big,
            _ => Units::Utf8,
        };
        let crlf = text.matches("\r\n").count() * 2 > text.matches('\n').count();
        let encoding = Encoding { units, byte_order_mark: mark > 0, crlf };
        Ok((text.replace("\r\n", "\n").replace('\r', "\n"), encoding))
    }

    /// Whether `bytes` are taken for Windows-1252 and look more like a code page of East Asia, in
    /// which a character takes two bytes.
    pub fn is_doubtful(bytes: &[u8]) -> bool {
        encoding_rs::Encoding::for_bom(bytes).is_none()
            && sniff(bytes) == WINDOWS_1252
            && bytes.windows(3).any(|run| run.iter().all(|byte| !byte.is_ascii()))
    }

    /// The inverse of `decode`, except that Windows-1252, which has no λ, becomes UTF-8, and that
    /// every line gets the end that most had.
    pub fn encode(self, text: &str) -> Vec<u8> {
        let mark = if self.byte_order_mark { "\u{feff}" } else { "" };
        let text = mark.to_owned() + &text.replace('\n', if self.crlf { "\r\n" } else { "\n" });
        match self.units {
            Units::Utf8 => text.into_bytes(),
            Units::Utf16Little => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Units::Utf16Big => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        }
    }
}

/// The encoding of bytes that have no byte-order mark.
fn sniff(bytes: &[u8]) -> &'static encoding_rs::Encoding {
    let zeros = |from| bytes.iter().skip(from).step_by(2).filter(|byte| **byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    let some_utf8 = || bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii());
    match () {
        () if odd > even && odd * 8 > bytes.len() => UTF_16LE,
        () if even > odd && even * 8 > bytes.len() => UTF_16BE,
        // Damaged UTF-8 must be refused: read as Windows-1252, its every λ would be misread.
        () if str::from_utf8(bytes).is_ok() || some_utf8() => UTF_8,
        () => WINDOWS_1252,
    }
}
