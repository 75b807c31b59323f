//! What is said against a written line.

/// Why a line is not accepted.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {message}")]
pub struct Objection {
    /// The line of the file, from 1.
    pub line: usize,
    /// The number of the judgment, if the line has one.
    pub number: Option<usize>,
    /// The rule that the line names, or else the one that applies.
    pub rule: Option<String>,
    /// The kind of objection.
    pub ground: Ground,
    /// What was expected.
    pub message: String,
}

/// The kinds of objection.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ground {
    /// The line does not follow.
    Wrong,
    /// It cannot be read.
    Unreadable,
    /// It is past a limit on input.
    TooLarge,
    /// lamcheck cannot tell whether it follows.
    Undecided,
}

/// An objection that has yet to be given its line.
#[derive(Clone, Debug)]
pub struct Trouble(pub Ground, pub String);

/// The result of reading or checking a part of a line.
pub type Attempt<T> = Result<T, Trouble>;

impl Trouble {
    /// The line does not follow.
    pub fn wrong(message: impl Into<String>) -> Trouble {
        Trouble(Ground::Wrong, message.into())
    }

    /// The line cannot be read.
    pub fn unreadable(message: impl Into<String>) -> Trouble {
        Trouble(Ground::Unreadable, message.into())
    }

    /// There is no telling whether the line follows.
    pub fn undecided(message: impl Into<String>) -> Trouble {
        Trouble(Ground::Undecided, message.into())
    }

    /// The line is undecided because of its size.
    pub fn too_large() -> Trouble {
        Trouble::undecided("this is too large to check when written out")
    }

    /// The objection to `line`.
    pub fn at(self, line: usize) -> Objection {
        Objection { line, number: None, rule: None, ground: self.0, message: self.1 }
    }
}
