%start Value
%%
Value -> Json:
      "null" { Json::Null } | "true" { Json::Bool(true) } | "false" { Json::Bool(false) }
    | "NUMBER" { Json::Number($lexer.span_str($span).parse().unwrap()) }
    | Text { Json::String($1) }
    | "[" "]" { Json::Array(Vec::new()) } | "[" Values "]" { Json::Array($2) }
    | "{" "}" { Json::Object(Vec::new()) } | "{" Members "}" { Json::Object($2) }
    ;
Values -> Vec<Json>: Value { vec![$1] } | Values "," Value { $1.push($3); $1 } ;
Members -> Vec<(String, Json)>: Member { vec![$1] } | Members "," Member { $1.push($3); $1 } ;
Member -> (String, Json): Text ":" Value { ($1, $3) } ;
Text -> String: "STRING" { unescape($lexer.span_str($span)) } ;
%%
use crate::json_value::{Json, unescape};
