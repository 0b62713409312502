/* Any tokens of notes.l, in any order. */
%token LABEL RANGE_START NUMBER REAL DOTS WORD LAST_WORD IF TEXT QUOTE ARROW "->" NEVER
%%
notes: %empty | notes token;
token: LABEL | RANGE_START | NUMBER | REAL | DOTS | WORD | LAST_WORD | IF | TEXT | QUOTE | "->"
     | '+' | '(' | '\n' | NEVER;
