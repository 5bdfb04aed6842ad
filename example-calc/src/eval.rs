use std::ops::Range;
pub type Span = Range<usize>;
pub struct Calculator;
impl Calculator {
    pub fn variable(&mut self, _: (&str, Span)) -> f64 {
        1.0
    }
    pub fn call(&mut self, _: (&str, Span), _: &[f64]) -> f64 {
        1.0
    }
}
