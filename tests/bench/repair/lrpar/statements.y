%start Statements
%nonassoc "==" "<"
%left "+" "-"
%left "*" "/"
%right "!"
%left "(" "[" "."
%%
Statements -> u64: { 0 } | Statements Statement { $1 + $2 } ;
Statement -> u64:
      "fn" "NAME" "(" ")" Block { $5 + 1 }
    | "fn" "NAME" "(" Parameters ")" Block { $6 + 1 }
    | "let" "NAME" "=" Expr ";" { 1 }
    | Expr "=" Expr ";" { 1 }
    | Expr ";" { 1 }
    | "return" Expr ";" { 1 }
    | "if" Expr Block { $3 + 1 }
    | "if" Expr Block "else" Block { $3 + $5 + 1 }
    | "while" Expr Block { $3 + 1 }
    ;
Block -> u64: "{" Statements "}" { $2 } ;
Expr -> ():
      Expr "==" Expr { } | Expr "<" Expr { }
    | Expr "+" Expr { } | Expr "-" Expr { } | Expr "*" Expr { } | Expr "/" Expr { }
    | "-" Expr %prec "!" { } | "!" Expr { }
    | Expr "(" Arguments ")" { } | Expr "[" Expr "]" { } | Expr "." "NAME" { }
    | "(" Expr ")" { } | "[" Arguments "]" { }
    | "NAME" { } | "NUMBER" { } | "STRING" { }
    ;
Arguments -> (): { } | SomeArguments { } ;
SomeArguments -> (): Expr { } | SomeArguments "," Expr { } ;
Parameters -> (): "NAME" { } | Parameters "," "NAME" { } ;
