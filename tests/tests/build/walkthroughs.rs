//! The README and the tutorial, followed step by step in a new crate.

use lrbuild_tests::{Project, fences};

/// Whether `text` is `pattern`, in which `…` stands for anything.
fn is_like(text: &str, pattern: &str) -> bool {
    let Some((head, tail)) = pattern.split_once('…') else {
        return text == pattern;
    };
    text.strip_prefix(head).is_some_and(|rest| {
        let mut cuts = rest.char_indices().map(|it| it.0).chain([rest.len()]);
        cuts.any(|cut| is_like(&rest[cut..], tail))
    })
}

/// Gives the number of commands that it ran.
fn follow(page: &str) -> usize {
    let project = Project::new(&format!(
        "follows-{}",
        page.replace('.', "-").to_lowercase()
    ));
    let pages = fences::pages().unwrap();
    let mut commands = 0;
    for fence in &pages.iter().find(|it| it.0 == page).unwrap().1 {
        if fence.info.split(' ').any(|word| word == "file") {
            let first = fence.text.lines().next().unwrap();
            project.write(first.strip_prefix("// ").unwrap(), &fence.text);
        }
        if fence.info != "console" {
            continue;
        }
        for step in format!("\n{}", fence.text).split("\n$ ").skip(1) {
            let (line, text) = step.split_once('\n').unwrap();
            match line.split(' ').collect::<Vec<_>>()[..] {
                ["cat", file] => _ = project.write(file, text),
                ["cargo", ref arguments @ ..] => {
                    let outcome = project.cargo(arguments);
                    let printed = outcome.stdout + &outcome.stderr;
                    let lines: Vec<_> = printed.lines().map(str::trim_end).collect();
                    let is_right = is_like(lines.join("\n").trim(), text.trim());
                    assert!(is_right, "{page}: `{line}` printed:\n{printed}");
                    commands += 1;
                }
                _ => panic!("{page}: cannot run `{line}`"),
            }
        }
    }
    commands
}

#[test]
fn the_readme_works_as_shown() {
    assert_eq!(follow("README.md"), 1);
}

#[test]
fn the_tutorial_works_as_shown() {
    assert_eq!(follow("tutorial.md"), 6);
}
