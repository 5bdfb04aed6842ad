use std::collections::BTreeSet;

use super::{dot, html};
use crate::diagnostic::Source;
use crate::testing::grammar;
use crate::{Algorithm, automaton};

fn reports(text: &str) -> (String, String) {
    let grammar = grammar(text);
    let automaton = automaton::build(&grammar, Algorithm::Ielr).unwrap();
    let page = html("<b>.lr", &Source::new("g", text), &grammar, &automaton);
    (page, dot(&grammar, &automaton))
}

fn quoted_after<'a>(page: &'a str, opener: &str) -> BTreeSet<&'a str> {
    let rests = page.split(opener).skip(1);
    rests.map(|rest| rest.split('"').next().unwrap()).collect()
}

#[test]
fn every_link_leads_somewhere_in_the_page() {
    let (page, _) =
        reports("%left + ; %nonassoc < ; E: E + E | E < E | E ? E | ( L ) | n ; L: E | L , E ;");
    let (links, ids) = (
        quoted_after(&page, " href=\"#"),
        quoted_after(&page, " id=\""),
    );
    assert!(links.is_subset(&ids) && links.contains("state-11") && links.contains("rule-1"));
    assert_eq!(
        page.matches(" href=").count(),
        page.matches(" href=\"#").count()
    );
    assert!(!page.contains("src=") && !page.contains("url("));
    assert_eq!(page.matches("<svg").count(), 2);
    assert!(
        page.contains("<td></td><td>+</td><td>&lt;</td>"),
        "what `E < E` decides"
    );
    assert!(page.contains("shift/reduce conflict") && page.contains("├─"));
}

#[test]
fn names_stay_text() {
    let many: String = (0..30).map(|it| format!("| t{it} ")).collect();
    let (page, graph) = reports(&format!(
        r#"S: "<script>" "\"" | </script><!-- | &lt; S S {many};"#
    ));
    assert_eq!(page.matches("<script").count(), 2);
    assert_eq!(page.matches("</script>").count(), 2);
    assert!(!page.contains("<!--") && !page.contains("<b>.lr"));
    assert!(page.contains("&quot;&lt;script&gt;&quot;") && page.contains("&amp;lt;"));
    assert!(page.contains("<summary>33 tokens</summary>"));
    assert!(graph.contains(r#"[label="\"\\\"\""]"#) && graph.contains(r#"[label="&amp;lt;"]"#));
}
