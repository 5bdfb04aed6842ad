fn main() -> Result<(), lrbuild::Error> {
    lrbuild::process("../../grammars/python.lr")
}
