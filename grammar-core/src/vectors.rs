//! Ways to fill a vector that are quick to compile.
//!
//! For each type of iterator, `collect` and `extend` instantiate a dozen functions that make them
//! fast once optimised. These crates are built unoptimised, by every user, so a plain loop is better.

/// In place of `collect`, for a vector.
pub trait IntoVec: Iterator + Sized {
    /// The items, in order.
    fn into_vec(self) -> Vec<Self::Item>;
}

impl<Items: Iterator> IntoVec for Items {
    fn into_vec(self) -> Vec<Self::Item> {
        let mut vector = Vec::new();
        for item in self {
            vector.push(item);
        }
        vector
    }
}

/// In place of `extend`, for a vector.
pub trait PushAll<T> {
    /// Appends the items.
    fn push_all(&mut self, items: impl IntoIterator<Item = T>);
}

impl<T> PushAll<T> for Vec<T> {
    fn push_all(&mut self, items: impl IntoIterator<Item = T>) {
        for item in items {
            self.push(item);
        }
    }
}
