//! The five ways to build an automaton, by name.

/// A way to build an automaton. Each takes every grammar that those before it take.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Algorithm {
    /// Reduces whatever comes next.
    Lr0,
    /// Reduces on the FOLLOW set of the rule.
    Slr,
    /// Canonical LR(1) with all states of one core merged.
    #[default]
    Lalr,
    /// Canonical LR(1) with states merged only where that changes no parse.
    Ielr,
    /// Canonical LR(1).
    Lr1,
}

impl Algorithm {
    /// From the weakest to the strongest.
    pub const ALL: [Self; 5] = [Self::Lr0, Self::Slr, Self::Lalr, Self::Ielr, Self::Lr1];

    /// As in `#![algorithm(lalr)]`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Lr0 => "lr0",
            Self::Slr => "slr",
            Self::Lalr => "lalr",
            Self::Ielr => "ielr",
            Self::Lr1 => "lr1",
        }
    }

    /// As textbooks write it: `LALR(1)`.
    pub fn title(self) -> &'static str {
        match self {
            Self::Lr0 => "LR(0)",
            Self::Slr => "SLR(1)",
            Self::Lalr => "LALR(1)",
            Self::Ielr => "IELR(1)",
            Self::Lr1 => "LR(1)",
        }
    }

    /// The inverse of [`name`](Self::name).
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|algorithm| algorithm.name() == name)
    }
}
