%option noyywrap nounput noinput 8bit full
%{
#include "parser.h"
%}
%%
[ \t\r\n]+ ;
null|true|false|-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)? return SCALAR;
\"([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*\" return STRING;
. return (unsigned char) yytext[0];
