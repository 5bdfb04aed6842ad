//! The `match` over a small grammar's reductions.

/// Unoptimised code gives each arm its own part of the stack frame, which for large values adds up
/// to hundreds of kilobytes. So there each arm is a closure.
#[cfg(debug_assertions)]
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_match_reduction {
    ($action:ident; $($case:literal => $arm:block)*) => {
        match $action {
            $($case => (|| $crate::v1::Ok($arm))(),)*
            _ => $crate::v1::corrupt(),
        }
    };
}

/// Optimised, the arms share the frame, and belong inside the driver's loop.
#[cfg(not(debug_assertions))]
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_match_reduction {
    ($action:ident; $($case:literal => $arm:block)*) => {
        $crate::v1::Ok(match $action {
            $($case => $arm)*
            _ => $crate::v1::corrupt(),
        })
    };
}
