fn main() -> Result<(), lrbuild::Error> {
    lrbuild::process("src/calc.lr")
}
