//! Makes text from a grammar safe to show on a terminal.

use std::sync::LazyLock;

use regex_syntax::hir::{Class, Hir, HirKind};

const JOINER: char = '\u{200d}';

/// Replaces each character that would move the cursor, change the direction of writing, or be
/// invisible.
pub(super) fn visible(text: &str) -> String {
    text.chars().map(replacement).collect()
}

/// Like [`visible`], for the source lines that get carets under them. It preserves the number of
/// characters, and therefore the columns.
pub(super) fn visible_source(text: &str) -> String {
    if text.is_ascii() {
        return text.to_owned();
    }
    let shown = text.chars().map(|character| match character {
        // The renderer has its own symbol for each ASCII control character.
        '\0'..='\x7f' => character,
        // The renderer measures each character separately, and drops joiners so that joined emoji
        // are drawn apart. A skin tone or an emoji selector would also change the width of its
        // neighbour, so it becomes a joiner and is dropped too.
        '\u{1f3fb}'..='\u{1f3ff}' | '\u{fe0f}' => JOINER,
        _ => replacement(character),
    });
    shown.collect()
}

fn replacement(character: char) -> char {
    static UNPRINTABLE: LazyLock<Hir> = LazyLock::new(|| {
        regex_syntax::parse(r"[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]").expect("it is a valid class")
    });
    let is_unprintable = !matches!(character, ' '..='~' | '\n' | '\t' | '\u{200c}' | JOINER)
        && matches!(UNPRINTABLE.kind(), HirKind::Class(Class::Unicode(class))
            if class.iter().any(|it| (it.start()..=it.end()).contains(&character)));
    if is_unprintable {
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
