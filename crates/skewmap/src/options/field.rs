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

    /// Empty unless it is a choice among a few.
    fn names() -> Vec<&'static str> {
        Vec::new()
    }
}

/// A field of the settings: one value, an optional one, or a list.
trait Holder {
    type Item: Value;

    fn items(&self) -> &[Self::Item];

    fn put(&mut self, item: Self::Item);
}

impl<T: Value> Holder for T {
    type Item = T;

    fn items(&self) -> &[T] {
        std::slice::from_ref(self)
    }

    fn put(&mut self, item: T) {
        *self = item;
    }
}

impl<T: Value> Holder for Option<T> {
    type Item = T;

    fn items(&self) -> &[T] {
        self.as_slice()
    }

    fn put(&mut self, item: T) {
        *self = Some(item);
    }
}

impl<T: Value> Holder for Vec<T> {
    type Item = T;

    fn items(&self) -> &[T] {
        self
    }

    fn put(&mut self, item: T) {
        self.push(item);
    }
}

/// The same, whatever the type of its values.
pub(super) trait Field {
    /// False if the text cannot be read.
    fn store(&mut self, text: &OsStr) -> bool;
    fn texts(&self) -> Vec<String>;
    /// The text of the first value that is not allowed.
    fn first_fault(&self, limits: Span) -> Option<String>;
    fn choices(&self) -> Vec<&'static str>;
    fn remedy(&self) -> String;
}

impl<H: Holder> Field for H {
    fn store(&mut self, text: &OsStr) -> bool {
        H::Item::parse_os(text).map(|item| self.put(item)).is_some()
    }

    fn texts(&self) -> Vec<String> {
        self.items().iter().map(Value::text).collect()
    }

    fn first_fault(&self, limits: Span) -> Option<String> {
        self.items().iter().find(|item| !item.is_allowed(limits)).map(Value::text)
    }

    fn choices(&self) -> Vec<&'static str> {
        H::Item::names()
    }

    fn remedy(&self) -> String {
        let names = self.choices().join(", ");
        if names.is_empty() { H::Item::REMEDY.into() } else { format!("give one of {names}") }
    }
}
