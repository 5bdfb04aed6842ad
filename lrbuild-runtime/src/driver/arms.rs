//! The `match` over a small grammar's reductions.

/// Unoptimised code gives each arm of a `match` its own part of the stack frame, which for large
/// values adds up to hundreds of kilobytes. So each arm is a closure. An optimiser inlines a
/// closure that has one caller, and then lets the arms share the frame.
#[doc(hidden)]
#[macro_export]
macro_rules! __match_reduction {
    ($action:ident; $($case:literal => $arm:block)*) => {
        match $action {
            $($case => (|| $crate::v1::Ok($arm))(),)*
            _ => $crate::v1::corrupt(),
        }
    };
}
