%start Sum
%%
Sum -> i64:
      Sum "+" Product { $1.wrapping_add($3) }
    | Sum "-" Product { $1.wrapping_sub($3) }
    | Product { $1 }
    ;
Product -> i64:
      Product "*" Factor { $1.wrapping_mul($3) }
    | Product "/" Factor { $1.checked_div($3).unwrap_or(0) }
    | Factor { $1 }
    ;
Factor -> i64:
      "NUMBER" { $lexer.span_str($span).parse().unwrap() }
    | "-" Factor { $2.wrapping_neg() }
    | "(" Sum ")" { $2 }
    ;
