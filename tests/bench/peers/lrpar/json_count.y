%start Value
%%
Value -> u64:
      "null" { 1 } | "true" { 1 } | "false" { 1 } | "NUMBER" { 1 } | "STRING" { 1 }
    | "[" "]" { 1 } | "[" Values "]" { $2 + 1 }
    | "{" "}" { 1 } | "{" Members "}" { $2 + 1 }
    ;
Values -> u64: Value { $1 } | Values "," Value { $1 + $3 } ;
Members -> u64: Member { $1 } | Members "," Member { $1 + $3 } ;
Member -> u64: "STRING" ":" Value { $3 } ;
