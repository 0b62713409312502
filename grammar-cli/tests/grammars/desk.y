/* A desk calculator that uses most of what Bison reads. */
%{
#include <stdio.h> /* %} */
static const char *brace = "}";
%}
%define api.pure full
%code requires { struct pair { int a, b; }; }
%union { double number; char *name; }
%token <number> NUM 300 "number"
%token <name> ID
%token IF "if" ELSE "else" UNUSED
%type <number> exp
%destructor { free($$); } <name>
%nonassoc '<'
%left '+' '-'
%precedence NEG
%right '^'
%start lines
%expect 1
%%
line: stmt '\n'
    | error '\n' { yyerrok; }

/* No closing semicolon above. */
lines: %empty | lines line ;

stmt: ID { declare($1, '{'); } '=' exp { printf("}%g\n", $4); /* } */ }
    | "if" exp stmt
    | "if" exp stmt "else" stmt
    ;

exp[result]
    : NUM
    | exp[a] '+' exp[b] { $result = $a + $b; }
    | exp '-' exp       { $$ = $1 - $3; } // Left to right.
    | exp '<' exp       { $$ = $1 < $3; }
    | '-' exp %prec NEG { $$ = -$2; }
    ;

type.name: '(' exp ')' ;

exp: exp '^' exp { $$ = pow($1, $3); }
   | type.name   { $$ = 0; }
   ;
%%
int main(void) { return yyparse(); }
