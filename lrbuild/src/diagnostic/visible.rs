//! Makes text from a grammar safe to show on a terminal.

use std::sync::LazyLock;

use regex_syntax::hir::{Class, Hir, HirKind};

const JOINER: char = '\u{200d}';

/// Replaces each character that would move the cursor, turn the direction of writing, or hide.
pub(super) fn visible(text: &str) -> String {
    text.chars().map(stand_in).collect()
}

/// The same for the lines that get carets. It keeps the number of characters, and so the columns.
pub(super) fn visible_source(text: &str) -> String {
    if text.is_ascii() {
        return text.to_owned();
    }
    let shown = text.chars().map(|character| match character {
        // The renderer has a picture for each of ASCII's controls.
        '\0'..='\x7f' => character,
        // It measures each character alone, and leaves joiners out so that emoji are drawn apart.
        // A skin tone or an emoji selector would change a width just as they do.
        '\u{1f3fb}'..='\u{1f3ff}' | '\u{fe0f}' => JOINER,
        _ => stand_in(character),
    });
    shown.collect()
}

fn stand_in(character: char) -> char {
    static UNRULY: LazyLock<Hir> = LazyLock::new(|| {
        regex_syntax::parse(r"[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]").expect("it is a valid class")
    });
    let is_unruly = !matches!(character, ' '..='~' | '\n' | '\t' | '\u{200c}' | JOINER)
        && matches!(UNRULY.kind(), HirKind::Class(Class::Unicode(class))
            if class.iter().any(|it| (it.start()..=it.end()).contains(&character)));
    if is_unruly {
        char::REPLACEMENT_CHARACTER
    } else {
        character
    }
}

#[cfg(test)]
mod tests {
    use crate::diagnostic::{Diagnostic, Source, Span, Style};

    /// An error at the `@` after `before`, with `before` in each of its texts too.
    fn shown(before: &str) -> String {
        let source = Source::new(before, &format!("{before}@"));
        let span = Span::new(before.len(), before.len() + 1);
        let error = Diagnostic::error(before)
            .label(span, before)
            .note(before)
            .help(before);
        error.headline(&source) + "\n" + &error.render(&source, Style::Plain)
    }

    #[test]
    fn no_control_or_format_character_is_shown() {
        for mark in "\u{200f}\u{61c}\u{202e}\u{9b}\u{e0041}".chars() {
            let shown = shown(&format!("a{mark}"));
            assert!(!shown.contains(mark), "{shown:?}");
            assert!(shown.contains(":1:3\n  |\n1 | a�@\n  |   ^ "), "{shown}");
        }
        assert!(!shown("\x1b[2J").contains('\x1b'));
    }

    #[test]
    fn the_caret_is_right_after_a_joined_emoji() {
        let shown = shown("👩\u{1f3fd}\u{200d}🚀");
        assert!(
            shown.contains(":1:5\n  |\n1 | 👩🚀@\n  |     ^ "),
            "{shown}"
        );
    }
}
