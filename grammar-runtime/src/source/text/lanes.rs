//! Sixteen bytes that are worked on at once.
//!
//! This is `wide`'s type. But that crate has every width of every number, and takes as long to compile
//! as half of the runtime. So on x86-64 the few operations that the lexer needs come straight from
//! `safe_arch`, which `wide` would use there.

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub(super) use sse2::Lanes;
#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
pub(super) use wide::u8x16 as Lanes;

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod sse2 {
    use core::ops::{BitOr, Sub};
    use safe_arch::m128i;

    #[derive(Clone, Copy)]
    pub(in crate::source::text) struct Lanes(m128i);

    impl Lanes {
        #[inline(always)]
        pub(crate) fn new(bytes: [u8; 16]) -> Self {
            Self(bytes.into())
        }

        #[inline(always)]
        pub(crate) fn splat(byte: u8) -> Self {
            Self::new([byte; 16])
        }

        #[inline(always)]
        pub(crate) fn min(self, other: Self) -> Self {
            Self(safe_arch::min_u8_m128i(self.0, other.0))
        }

        /// All ones in each lane that is equal, and zeros in the others.
        #[inline(always)]
        pub(crate) fn cmp_eq(self, other: Self) -> Self {
            Self(safe_arch::cmp_eq_mask_i8_m128i(self.0, other.0))
        }

        /// The top bit of each lane, the first lowest.
        #[inline(always)]
        pub(crate) fn move_mask(self) -> i32 {
            safe_arch::move_mask_i8_m128i(self.0)
        }
    }

    impl BitOr for Lanes {
        type Output = Self;

        #[inline(always)]
        fn bitor(self, other: Self) -> Self {
            Self(self.0 | other.0)
        }
    }

    /// It wraps.
    impl Sub for Lanes {
        type Output = Self;

        #[inline(always)]
        fn sub(self, other: Self) -> Self {
            Self(safe_arch::sub_i8_m128i(self.0, other.0))
        }
    }
}
