mod eval;
lrbuild_runtime::include_parser!(calc);
fn main() {
    for a in std::env::args().skip(1) {
        println!(
            "{:?}",
            calc::LineParser::new().parse(&mut eval::Calculator, &a)
        );
    }
}
