/* Most of what flex reads. */
%{
#define GIVE(token) { count++; return token; }
static int count;
%}
%option noyywrap stack
%x COMMENT STRING
%s LOUD

DIGIT   [[:digit:]]
NAME    [a-z]+(-[a-z]+)*

%%

^{NAME}/:           return LABEL;
(?i:if)             GIVE(IF)
    /* Not a real: the context counts towards the length. */
{DIGIT}+/".."       return RANGE_START;
{DIGIT}+"."{DIGIT}* return REAL;
{DIGIT}+            return (NUMBER);
".."                return DOTS;
{NAME}$             return LAST_WORD;
<LOUD>[A-Z]+        { BEGIN 0; return WORD; }
{NAME}              return WORD;
"else"              return NEVER;
"->"                return ARROW;
"!"                 BEGIN(LOUD);

<*>"/*"             yy_push_state(COMMENT);
<COMMENT>{
    "*/"            yy_pop_state();
    [^*/]*
}

\"                  { BEGIN(STRING); return QUOTE; }
<STRING>[^"\\/]+    |
<STRING>\\.         return TEXT;
<STRING>\"          { BEGIN(INITIAL); return QUOTE; }

[ \t]               ;
\n                  return '\n';
[-+(*]              return yytext[0];
