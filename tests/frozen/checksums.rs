//! Notices an edit to a frozen folder, and a file added to it or taken from it.

use std::fs;
use std::path::Path;

/// A new format or release adds a line. No line ever changes.
const CHECKSUMS: [(&str, u64); 4] = [
    ("format1", 0x0a42_3348_c8d8_d842),
    ("release1", 0x2f5d_7ffe_8b6d_af85),
    ("format2", 0xfc50_808e_1ddd_4732),
    ("release2", 0xc65c_2336_c22b_f654),
];

/// FNV-1a over the files' names and texts. A checkout may have turned line ends into CRLF.
fn checksum(folder: &Path) -> u64 {
    let mut files = Vec::from_iter(fs::read_dir(folder).unwrap().map(|it| it.unwrap().path()));
    files.sort();
    let texts = files.iter().map(|file| {
        let name = file.file_name().unwrap().to_string_lossy();
        let text = fs::read_to_string(file).unwrap().replace("\r\n", "\n");
        format!("{name}\0{text}\0")
    });
    let bytes = texts.flat_map(String::into_bytes);
    bytes.fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
    })
}

#[test]
fn every_frozen_folder_is_as_it_was() {
    let frozen = Path::new(env!("CARGO_MANIFEST_DIR")).join("frozen");
    let entries = fs::read_dir(frozen).unwrap().map(|it| it.unwrap().path());
    for folder in entries.filter(|it| it.is_dir()) {
        let pinned = CHECKSUMS.iter().find(|(name, _)| folder.ends_with(name));
        let actual = checksum(&folder);
        assert!(
            pinned.is_some_and(|&(_, sum)| sum == actual),
            "{} has the checksum {actual:#x}: restore it, or pin it if it is new",
            folder.display()
        );
    }
}
