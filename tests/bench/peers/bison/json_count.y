%code { int yylex(void); void yyerror(const char *); extern long result; }
%define api.value.type {long}
%token SCALAR STRING
%%
document: value { result = $1; } ;
value
    : SCALAR { $$ = 1; } | STRING { $$ = 1; }
    | '[' ']' { $$ = 1; } | '[' values ']' { $$ = $2 + 1; }
    | '{' '}' { $$ = 1; } | '{' members '}' { $$ = $2 + 1; }
    ;
values: value | values ',' value { $$ = $1 + $3; } ;
members: member | members ',' member { $$ = $1 + $3; } ;
member: STRING ':' value { $$ = $3; } ;
