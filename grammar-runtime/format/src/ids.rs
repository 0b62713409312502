//! Positions in the tables, each kind with a type of its own.

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl $name {
            /// The position.
            #[inline(always)]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

ids! {
    /// A terminal.
    TokenId;
    /// A nonterminal.
    RuleId;
    /// A token or a rule. The rules are numbered after the tokens.
    SymbolId;
    /// One right-hand side of a rule. The lower id wins a reduce/reduce conflict.
    ProductionId;
    /// A state of an LR automaton. Entry `i` starts in state `i`.
    StateId;
    /// Several moves, among which a guard or reading ahead chooses.
    ForkId;
    /// A literal or a regular expression that the lexer looks for.
    PatternId;
    /// A state of the lexer's automaton.
    LexerStateId;
    /// A set of patterns that the lexer looks for together.
    ModeId;
}

impl TokenId {
    /// The end of the input.
    pub const END: Self = Self(0);
    /// Yacc's recovery token.
    pub const ERROR: Self = Self(1);
}

impl From<TokenId> for SymbolId {
    fn from(token: TokenId) -> Self {
        Self(token.0)
    }
}

impl LexerStateId {
    /// The state from which nothing matches.
    pub const DEAD: Self = Self(0);
}
