//! A host that is as strict as people make them.

#![no_std]
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, future_incompatible, let_underscore)]
#![deny(nonstandard_style, rust_2018_idioms, unused)]
#![deny(rust_2021_compatibility, rust_2024_compatibility)]
#![deny(missing_copy_implementations, missing_debug_implementations)]
#![deny(redundant_lifetimes, single_use_lifetimes, unused_lifetimes)]
#![deny(trivial_casts, trivial_numeric_casts, variant_size_differences)]
#![deny(unnameable_types, unreachable_pub, unused_import_braces)]
#![deny(unused_qualifications, unused_results, redundant_imports)]
#![deny(clippy::all, clippy::pedantic, clippy::nursery)]
#![deny(clippy::unwrap_used, clippy::expect_used, clippy::panic)]
#![deny(clippy::indexing_slicing, clippy::as_conversions, clippy::unreachable)]
#![deny(clippy::missing_docs_in_private_items, clippy::shadow_unrelated)]
#![deny(clippy::allow_attributes, clippy::allow_attributes_without_reason)]
#![deny(clippy::std_instead_of_core, clippy::wildcard_enum_match_arm)]
#![deny(clippy::multiple_inherent_impl, clippy::absolute_paths)]

extern crate alloc;

use alloc::string::String;
use lrbuild_runtime::lexer::Opener;

/// A guest.
pub mod attributes;
/// A guest.
pub mod bare;
/// A guest.
pub mod built_in;
/// A guest.
pub mod external;
/// A guest.
pub mod globs;
/// A guest.
pub mod imports;
/// A guest.
pub mod large;
/// A guest.
pub mod lexer_token;
/// A guest.
pub mod names;
/// A guest.
pub mod no_actions;
/// A guest.
mod unused;
/// A guest.
mod unused_rules;
/// A guest.
pub mod views;

/// What only unused rules name.
pub(crate) mod spare {
    #![allow(clippy::redundant_pub_crate, reason = "`unreachable_pub` asks for it")]

    /// Named by its path.
    pub(crate) const LIMIT: u8 = 9;

    /// A token.
    #[derive(Clone, Copy, Debug)]
    pub(crate) enum Sign {
        /// `+`
        Plus,
        /// Only unused rules read the field.
        Digit(u8),
    }

    /// What a lexer would give.
    const _: [Sign; 2] = [Sign::Plus, Sign::Digit(1)];

    /// The type of an unused rule.
    pub(crate) enum Shape {
        /// Made by its action.
        Round,
    }

    /// Imported.
    pub(crate) const fn double(digit: u8) -> u8 {
        digit * 2
    }
}

/// What an external lexer gives.
#[derive(Clone, Copy, Debug)]
pub enum Piece<'text> {
    /// Letters.
    Word(&'text str),
    /// Two payloads.
    Range(usize, usize),
    /// `,`
    Comma,
}

/// Names that the prelude and the runtime have too.
pub mod shadows {
    use core::result;

    /// Not the prelude's.
    pub type Result<T> = result::Result<T, ()>;

    /// Nor are its variants.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub enum Option {
        /// Not the prelude's.
        Some,
        /// Not the prelude's.
        None,
        /// Not the prelude's.
        Ok,
        /// Not the prelude's.
        Err,
    }

    /// Declares a unit struct for each name.
    macro_rules! units {
        ($($name:ident)*) => {$(
            /// Not what it usually is.
            #[derive(Clone, Copy, Debug, PartialEq, Eq)]
            pub struct $name;
        )*};
    }
    units!(Vec Box String Token Tokens ParseError Iterator IntoIterator);
    units!(Clone Copy Default Debug Sized From Into Fn Send PhantomData);
}

/// What a guest builds.
pub type Text = String;

/// A type that the rest of the world cannot name.
struct Private(u32);

/// Finishes a token at the next `|`.
fn to_bar(opener: Opener<'_>) -> Result<usize, &'static str> {
    opener.rest.find('|').map(|it| it + 1).ok_or("no bar")
}
