//! Enums whose variants have fixed spellings in commands, JSON and golden files.

/// A word that is not one of those allowed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown {what} `{word}`; expected one of: {}", known.join(", "))]
#[non_exhaustive]
pub struct UnknownWord {
    /// What kind of word was wanted.
    pub what: &'static str,
    /// The word given.
    pub word: String,
    /// The words allowed.
    pub known: Vec<&'static str>,
}

impl UnknownWord {
    /// The error for `word`, which is not one of the `known` words of its kind.
    #[doc(hidden)]
    pub fn new(what: &'static str, word: &str, known: impl Iterator<Item = &'static str>) -> Self {
        UnknownWord { what, word: word.to_owned(), known: known.collect() }
    }
}

/// Declares an enum with a spelling for each variant, and `ALL`, `name`, `Display` and `FromStr`.
#[doc(hidden)]
#[macro_export]
macro_rules! word_enum {
    (
        $(#[$meta:meta])* $visibility:vis enum $type:ident as $what:literal {
            $($(#[$variant_meta:meta])* $variant:ident = $name:literal,)*
        }
    ) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $visibility enum $type {
            $(#[doc = concat!("`", $name, "`")] $(#[$variant_meta])* $variant,)*
        }

        impl $type {
            /// Every variant, in the order of declaration.
            pub const ALL: &[$type] = &[$($type::$variant,)*];

            /// The spelling.
            pub fn name(self) -> &'static str {
                match self {
                    $($type::$variant => $name,)*
                }
            }
        }

        impl ::std::fmt::Display for $type {
            fn fmt(&self, f: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
                f.pad(self.name())
            }
        }

        impl ::std::str::FromStr for $type {
            type Err = $crate::UnknownWord;

            fn from_str(word: &str) -> Result<Self, Self::Err> {
                Self::ALL.iter().copied().find(|known| known.name() == word).ok_or_else(|| {
                    $crate::UnknownWord::new($what, word, Self::ALL.iter().map(|known| known.name()))
                })
            }
        }
    };
}
