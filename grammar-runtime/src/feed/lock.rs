//! Lets `&self` change something, and stays `Sync` where the target has atomics.

#[cfg(target_has_atomic = "8")]
pub(super) use try_lock::TryLock as Lock;

#[cfg(not(target_has_atomic = "8"))]
pub(super) struct Lock<T>(core::cell::RefCell<T>);

#[cfg(not(target_has_atomic = "8"))]
impl<T> Lock<T> {
    pub(super) fn new(value: T) -> Self {
        Self(core::cell::RefCell::new(value))
    }

    pub(super) fn try_lock(&self) -> Option<core::cell::RefMut<'_, T>> {
        self.0.try_borrow_mut().ok()
    }
}
