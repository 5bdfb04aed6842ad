%code { int yylex(void); void yyerror(const char *); extern long result; }
%define api.value.type {long}
%token NUMBER
%%
document: sum { result = $1; } ;
sum: sum '+' product { $$ = $1 + $3; } | sum '-' product { $$ = $1 - $3; } | product ;
product
    : product '*' factor { $$ = $1 * $3; }
    | product '/' factor { $$ = $3 == 0 ? 0 : $1 / $3; }
    | factor
    ;
factor: NUMBER | '-' factor { $$ = -$2; } | '(' sum ')' { $$ = $2; } ;
