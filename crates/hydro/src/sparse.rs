//! A part of a record that most records of a large set leave blank.

/// Holds a `T` only once it has been written to.
#[derive(Debug, Clone, Default)]
pub struct Sparse<T>(Option<Box<T>>);

impl<T: Default> Sparse<T> {
    /// None while it is blank.
    pub fn get(&self) -> Option<&T> {
        self.0.as_deref()
    }

    /// None while it is blank.
    pub fn get_mut(&mut self) -> Option<&mut T> {
        self.0.as_deref_mut()
    }

    /// Makes room for it if need be.
    pub fn filled(&mut self) -> &mut T {
        self.0.get_or_insert_default()
    }

    /// What it holds, or the default.
    pub fn into_inner(self) -> T {
        self.0.map_or_else(T::default, |part| *part)
    }
}

impl<T: Default + PartialEq> From<T> for Sparse<T> {
    fn from(part: T) -> Self {
        Self((part != T::default()).then(|| Box::new(part)))
    }
}
