use std::fs;

use pretty_assertions::assert_eq;

use crate::{folder_with, lrbuild, lrbuild_in};

const MESSY: &str = "grammar ;include \"absent.lr\";\npub A={ \"é\",// one\nB };";
const NEAT: &str = "grammar;\ninclude \"absent.lr\";\npub A = {\n    \"é\", // one\n    B\n};\n";

#[test]
fn standard_input_goes_to_standard_output() {
    for line in ["fmt", "fmt -"] {
        assert_eq!(lrbuild(line, MESSY).fine(), NEAT);
    }
    assert_eq!(lrbuild("fmt --check", NEAT).fine(), "");
    lrbuild("fmt --check", MESSY).fails(1, "<stdin>:1:8");
}

#[test]
fn a_file_keeps_its_encoding_and_its_line_ends() {
    let encodings: [fn(&str) -> Vec<u8>; 4] = [
        |text| text.replace('\n', "\r\n").into(),
        |text| format!("\u{feff}{}", text.replace('\n', "\r")).into(),
        |text| {
            format!("\u{feff}{text}")
                .encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect()
        },
        |text| {
            text.replace('\n', "\r\n")
                .encode_utf16()
                .flat_map(u16::to_be_bytes)
                .collect()
        },
    ];
    let folder = folder_with(&[]);
    let path = folder.path().join("g.lr");
    for encode in encodings {
        fs::write(&path, encode(MESSY)).unwrap();
        lrbuild_in(folder.path(), "fmt --check %g.lr", "").fails(1, "not formatted");
        assert_eq!(fs::read(&path).unwrap(), encode(MESSY));
        lrbuild_in(folder.path(), "fmt %g.lr", "").fine();
        assert_eq!(fs::read(&path).unwrap(), encode(NEAT));
        lrbuild_in(folder.path(), "fmt --check %g.lr", "").fine();
    }
}

#[test]
fn a_file_with_a_syntax_error_is_left_alone_and_the_others_are_not() {
    let folder = folder_with(&[("bad.lr", "A  = (B;"), ("good.lr", MESSY), ("g.y", "%%")]);
    lrbuild_in(folder.path(), "fmt %bad.lr %good.lr", "").fails(1, "bad.lr:1:8");
    let texts = ["bad.lr", "good.lr"].map(|it| fs::read_to_string(folder.path().join(it)).unwrap());
    assert_eq!(texts, ["A  = (B;", NEAT]);
    lrbuild_in(folder.path(), "fmt %g.y", "").fails(2, "yacc");
    lrbuild_in(folder.path(), "fmt %absent.lr", "").fails(2, "cannot read");
}
