%option noyywrap nounput noinput 8bit full
%{
#include "parser.h"
%}
%%
[ \t\r\n]+ ;
[0-9]+ {
    yylval = 0;
    for (int index = 0; index < yyleng; index++) yylval = yylval * 10 + (yytext[index] - '0');
    return NUMBER;
}
. return (unsigned char) yytext[0];
