//! How an option reads and writes its field of the settings.

use std::ffi::OsStr;
use std::ops::RangeInclusive;

/// The numbers that an option takes, if it does not take all.
pub(super) type Span<'a> = Option<&'a RangeInclusive<f64>>;

/// A value that can be typed.
pub(super) trait Value: Sized {
    /// What to give in place of a value that cannot be read, or is not allowed.
    const REMEDY: &str = "give a text";

    fn parse(text: &str) -> Option<Self>;

    /// Text that parses to the same value.
    fn text(&self) -> String;

    /// Only a path need not be Unicode.
    fn parse_os(text: &OsStr) -> Option<Self> {
        Self::parse(text.to_str()?)
    }

    /// Only a plain number heeds an option's `limits`.
    fn is_allowed(&self, _limits: Span) -> bool {
        true
    }

    /// What is wrong with a text, where the remedy alone would not tell.
    fn fault(_text: &str) -> Option<String> {
        None
    }

    /// Empty unless it is a choice among a few.
    fn names() -> Vec<&'static str> {
        Vec::new()
    }
}

/// A field of the settings: one value, an optional one, or a list.
pub(super) trait Field {
    /// False if the text cannot be read.
    fn store(&mut self, text: &OsStr) -> bool;
    fn texts(&self) -> Vec<String>;
    /// The text of the first value that is not allowed.
    fn first_fault(&self, limits: Span) -> Option<String>;
    fn choices(&self) -> Vec<&'static str>;
    fn remedy(&self, text: &str) -> String;
}

/// `$items` gives a holder's values as a slice, and `$put` stores one more.
macro_rules! field {
    ($holder:ty, $items:expr, $put:expr) => {
        impl<T: Value> Field for $holder {
            fn store(&mut self, text: &OsStr) -> bool {
                T::parse_os(text).map(|item| $put(self, item)).is_some()
            }

            fn texts(&self) -> Vec<String> {
                $items(self).iter().map(T::text).collect()
            }

            fn first_fault(&self, limits: Span) -> Option<String> {
                $items(self).iter().find(|item| !item.is_allowed(limits)).map(T::text)
            }

            fn choices(&self) -> Vec<&'static str> {
                T::names()
            }

            fn remedy(&self, text: &str) -> String {
                let names = T::names().join(", ");
                match T::fault(text) {
                    Some(fault) => format!("{fault}; {}", T::REMEDY),
                    None if names.is_empty() => T::REMEDY.into(),
                    None => format!("give one of {names}"),
                }
            }
        }
    };
}

field!(T, std::slice::from_ref, std::mem::replace);
field!(Option<T>, Option::as_slice, Option::replace);
field!(Vec<T>, Vec::as_slice, Vec::push);
