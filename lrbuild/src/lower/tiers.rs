//! Splits a rule with `#[precedence(level = …)]` into one rule, a tier, for each level. Later
//! passes ignore that attribute and `#[assoc]`.
//!
//! ```text
//! before:  Expr = {
//!              #[precedence(level = "1")] Num,
//!              #[precedence(level = "2")] #[assoc(side = "left")] Expr "+" Expr,
//!          };
//! after:   Expr = { Expr "+" Expr1, Expr1 };
//!          Expr1 = { Num };
//! ```
//!
//! The smallest level is the tightest. The loosest keeps the rule's name, and the others append
//! their level. As in lalrpop, other rules may use `Expr1`, and it is as public as `Expr`.
//!
//! The `precedence` block is a separate feature, which [`super::levels`] handles.

use std::collections::HashSet;

use super::report::Report;
use crate::diagnostic::Diagnostic;
use crate::syntax::ast::{
    Alternative, Attributes, File, Name, Rule, Side, Spelling, Symbol, SymbolKind,
};

/// Each level, tightest first, with its alternatives and their sides.
type AlternativesByLevel = Vec<(u32, Vec<(Side, Alternative)>)>;

pub(super) fn split(file: &mut File, report: &mut Report) {
    let mut taken: HashSet<_> = file.rules.iter().map(|it| it.name.text.clone()).collect();
    for mut rule in std::mem::take(&mut file.rules) {
        let has_level = |it: &Alternative| it.attributes.tier.is_some();
        if rule.alternatives.iter().any(has_level) {
            let levels = sort_into_levels(std::mem::take(&mut rule.alternatives), report);
            warn_of_narrow_brackets(&rule, &levels, report);
            file.rules
                .extend(tiers(&rule, levels, &mut taken).into_iter().rev());
            continue;
        }
        for (_, span) in rule
            .alternatives
            .iter()
            .filter_map(|it| it.attributes.assoc)
        {
            let message = "`#[assoc]` does nothing in a rule without `#[precedence]`";
            report.push(Diagnostic::warning(message).at(span));
        }
        file.rules.push(rule);
    }
}

/// Groups the alternatives by level. A level and its side apply until the next `#[precedence]`.
fn sort_into_levels(alternatives: Vec<Alternative>, report: &mut Report) -> AlternativesByLevel {
    let given = alternatives.iter().filter_map(|it| it.attributes.tier);
    let tightest = given.min().unwrap_or(0);
    if alternatives[0].attributes.tier.is_none() {
        let message = "the first alternative needs a `#[precedence]`, as later ones have one";
        report.error(message, alternatives[0].span);
    }
    let mut levels = AlternativesByLevel::new();
    let (mut level, mut side) = (tightest, Side::All);
    for alternative in alternatives {
        if let Some(given) = alternative.attributes.tier {
            (level, side) = (given, Side::All);
        }
        match alternative.attributes.assoc {
            Some((given, span)) if level == tightest && given != Side::All => {
                let message = format!("level {level} is the tightest, so it cannot have a side");
                let error = Diagnostic::error(message).at(span);
                report.push(error.help("put the operands in a level with a smaller number"));
            }
            Some((given, _)) => side = given,
            None => {}
        }
        let place = levels.partition_point(|it| it.0 < level);
        if levels.get(place).is_none_or(|it| it.0 != level) {
            levels.insert(place, (level, Vec::new()));
        }
        levels[place].1.push((side, alternative));
    }
    levels
}

/// Warns about `"(" Expr ")"` below the loosest level. Even between brackets, `Expr` means the tier
/// of that alternative, and not a whole expression.
fn warn_of_narrow_brackets(rule: &Rule, levels: &AlternativesByLevel, report: &mut Report) {
    let text = |mut symbol: &Symbol| {
        while let SymbolKind::Selected(inner) | SymbolKind::Bound(_, inner) = &symbol.kind {
            symbol = inner;
        }
        match &symbol.kind {
            SymbolKind::Word(spelling) => Some((spelling.to_string(), symbol.span)),
            SymbolKind::Location(_) => None,
            _ => Some((String::new(), symbol.span)),
        }
    };
    for (level, alternatives) in &levels[..levels.len() - 1] {
        for (_, alternative) in alternatives {
            let words = Vec::from_iter(alternative.symbols.iter().filter_map(text));
            for three in words.windows(3).filter(|it| it[1].0 == rule.name.text) {
                if matches!(
                    (&*three[0].0, &*three[2].0),
                    ("\"(\"", "\")\"") | ("\"[\"", "\"]\"") | ("\"{\"", "\"}\"")
                ) {
                    let name = &rule.name.text;
                    let warning = Diagnostic::warning(format!(
                        "between these brackets, `{name}` means only level {level} and tighter"
                    ))
                    .at(three[1].1)
                    .help(format!(
                        "for any `{name}`, add the rule `Any{name} = {name};` and write that here"
                    ));
                    report.push(warning);
                }
            }
        }
    }
}

/// Returns a rule for each level, tightest first.
fn tiers(rule: &Rule, levels: AlternativesByLevel, taken: &mut HashSet<String>) -> Vec<Rule> {
    let count = levels.len();
    let mut tiers: Vec<Rule> = Vec::new();
    for (level, alternatives) in levels {
        let mut tier = rule.clone();
        if tiers.len() + 1 < count {
            tier.name.text = format!("{}{level}", rule.name.text);
            while !taken.insert(tier.name.text.clone()) {
                tier.name.text.push('_');
            }
            tier.is_tier = true;
            tier.tier_of = Some(rule.name.text.clone());
            tier.docs.clear();
        }
        let own = &tier.name.text;
        let tighter = tiers.last().map(|it| &it.name.text);
        for (side, mut alternative) in alternatives {
            let mut uses = Vec::new();
            for symbol in &mut alternative.symbols {
                find_uses(symbol, &rule.name.text, &mut uses);
            }
            redirect(uses, side, own, tighter.unwrap_or(own));
            tier.alternatives.push(alternative);
        }
        let fall_through = tighter.map(|name| pass_through(name, rule));
        tier.alternatives.extend(fall_through);
        tiers.push(tier);
    }
    tiers
}

fn find_uses<'a>(symbol: &'a mut Symbol, rule: &str, uses: &mut Vec<&'a mut String>) {
    match &mut symbol.kind {
        SymbolKind::Word(Spelling::Name(name)) if name == rule => uses.push(name),
        SymbolKind::Macro(name, arguments) => {
            if name.text == rule {
                uses.push(&mut name.text);
            }
            arguments
                .iter_mut()
                .for_each(|it| find_uses(it, rule, uses));
        }
        SymbolKind::Group(choices) => {
            let symbols = choices.iter_mut().flatten();
            symbols.for_each(|it| find_uses(it, rule, uses));
        }
        SymbolKind::Repeat(inner, _)
        | SymbolKind::Selected(inner)
        | SymbolKind::Bound(_, inner) => find_uses(inner, rule, uses),
        SymbolKind::Word(_) | SymbolKind::Location(_) | SymbolKind::Error => {}
    }
}

/// Renames an alternative's uses of its own rule. `side` says which stay in the tier `own`, and the
/// others refer to the tier `tighter`.
fn redirect(uses: Vec<&mut String>, side: Side, own: &str, tighter: &str) {
    let count = uses.len();
    for (index, name) in uses.into_iter().enumerate() {
        let stays = match side {
            Side::Left => index == 0,
            Side::Right => index + 1 == count,
            Side::None => false,
            Side::All => true,
        };
        (if stays { own } else { tighter }).clone_into(name);
    }
}

/// Builds the alternative by which a tier falls through to the next tighter one.
fn pass_through(tighter: &str, rule: &Rule) -> Alternative {
    let span = rule.name.span;
    let word = |text: &str| SymbolKind::Word(Spelling::Name(text.to_owned()));
    let symbol = |kind| Symbol { kind, span };
    let kind = if rule.parameters.is_empty() {
        word(tighter)
    } else {
        let text = tighter.to_owned();
        let arguments = rule.parameters.iter().map(|it| symbol(word(&it.text)));
        SymbolKind::Macro(Name { text, span }, arguments.collect())
    };
    Alternative {
        attributes: Attributes::default(),
        docs: Vec::new(),
        symbols: vec![symbol(kind)],
        condition: None,
        action: None,
        span,
    }
}
