//! Damaged grammars get a parser or an error with a place: a quick, seeded `tests/checks/fuzz`.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::{fs, iter};

use lrbuild_tests::random::Random;
use lrbuild_tests::repository;

use crate::lrbuild;

const LONGEST_SEED: usize = 1500;

/// The short grammars of the repository, in words and single other characters.
fn seeds(extension: &str) -> Vec<Vec<String>> {
    let folders = ["lrbuild", "tests/grammars", "tests/tests"];
    let mut pending = Vec::from(folders.map(|it| repository().join(it)));
    let mut paths: Vec<PathBuf> = Vec::new();
    while let Some(path) = pending.pop() {
        match fs::read_dir(&path) {
            Ok(entries) => pending.extend(entries.map(|it| it.unwrap().path())),
            Err(_) if path.extension().is_some_and(|it| it == extension) => paths.push(path),
            Err(_) => {}
        }
    }
    paths.sort();
    let piece = regex::Regex::new(r#"(?s)"[^"\n]*"|\w+|\s+|."#).unwrap();
    let texts = paths.iter().filter_map(|it| fs::read_to_string(it).ok());
    let texts = texts.filter(|it| !it.is_empty() && it.len() < LONGEST_SEED);
    let split = |text: String| {
        piece
            .find_iter(&text)
            .map(|it| it.as_str().into())
            .collect()
    };
    texts.map(split).collect()
}

fn mutant(seeds: &[Vec<String>], random: &mut Random) -> String {
    let mut below = |bound| random.below(bound);
    let mut pieces = seeds[below(seeds.len())].clone();
    for _ in 0..=below(2) {
        let donor = match below(2) {
            0 => pieces.clone(),
            _ => seeds[below(seeds.len())].clone(),
        };
        let at = below(pieces.len() + 1);
        let removed = at..pieces.len().min(at + below(3));
        let graft = donor.iter().skip(below(donor.len() + 1)).take(below(4));
        pieces.splice(removed, graft.cloned());
    }
    pieces.concat()
}

fn survive(extension: &str, count: usize) {
    let (seeds, directory) = (seeds(extension), tempfile::tempdir().unwrap());
    let path = directory.path().join("mutant").with_extension(extension);
    let mut random = Random::new(1);
    let mut accepted = 0;
    for grammar in iter::repeat_with(|| mutant(&seeds, &mut random)).take(count) {
        fs::write(&path, &grammar).unwrap();
        let outcome = catch_unwind(AssertUnwindSafe(|| lrbuild(&[&"generate", &path])));
        let outcome = outcome.unwrap_or_else(|_| panic!("on this grammar:\n{grammar}"));
        let is_placed = outcome.stderr.contains(&format!("mutant.{extension}:"));
        match outcome.status {
            Some(0) if outcome.stdout.contains("pub fn parse") => accepted += 1,
            Some(1) if is_placed && outcome.stdout.is_empty() => {}
            _ => panic!("{}\non this grammar:\n{grammar}", outcome.stderr),
        }
    }
    // Both the reader's errors and the stages behind it have to be reached.
    assert!(
        (count / 10..count * 9 / 10).contains(&accepted),
        "{accepted}"
    );
}

#[test]
fn of_lr_grammars() {
    survive("lr", 600);
}

#[test]
fn of_yacc_grammars() {
    survive("y", 400);
}
