%define lr.type lalr
%token if a.b a_b NUMBER "number" x UNUSED
%nonassoc error
%left '+' "plus"
%right NEG
%%
type: %empty
    | type line-one '\n' { puts("*/ /* \""); }
    | type error
    ;
line-one: if { begin(); } a.b a_b
    | 'x' x '"' '\\' ""
    | sum {
          /* two
             lines */
          done($1);
      }
    ;
sum: NUMBER | sum '+' sum | sum "plus" sum | '-' sum %prec NEG | sum '?' sum ;
