%token NUMBER "number"
%%
sum: sum '+' term { $$ = $1 + $3; } | term;
term: "number" | '(' sum ')';
