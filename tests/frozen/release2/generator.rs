//! lalrpop's build interface, and the name of the runtime.

use std::error::Error;
use std::fs;

use lrbuild::{Config, Configuration};

type Outcome = Result<(), Box<dyn Error>>;

#[test]
fn a_configuration_writes_where_lalrpop_does() {
    let folder = tempfile::tempdir().unwrap();
    let (from, to) = (folder.path().join("in"), folder.path().join("out"));
    fs::create_dir_all(from.join("a")).unwrap();
    fs::write(from.join("a/g.lalrpop"), "grammar; pub S = \"s\";").unwrap();
    Configuration::new()
        .always_use_colors().use_colors_if_tty().never_use_colors()
        .force_build(true).emit_comments(true).emit_whitespace(true).emit_report(false)
        .log_debug().log_verbose().log_info().log_quiet()
        .set_macro_recursion_limit(9).unit_test().emit_rerun_directives(false)
        .set_features(["x".to_owned()]).set_in_dir(&from).set_out_dir(&to)
        .process().unwrap();
    assert!(fs::read_to_string(to.join("a/g.rs")).unwrap().contains("SParser"));

    Config::new().runtime("crate::rt").out_dir(&to).process_dir(&from).unwrap();
    assert!(fs::read_to_string(to.join("a/g.rs")).unwrap().contains("crate::rt::"));
}

// These depend on the directory of a build script, so only their types are checked here.
const _: [fn() -> Outcome; 3] = [lrbuild::process_root, lrbuild::process_root_unconditionally, lrbuild::process_src];
const _: [fn(&mut Configuration) -> &mut Configuration; 2] = [Configuration::use_cargo_dir_conventions, Configuration::generate_in_source_tree];
const _: fn(&Configuration) -> Outcome = Configuration::process_current_dir;
const _: [fn(&Configuration, &'static str) -> Outcome; 2] = [Configuration::process_dir, Configuration::process_file];
