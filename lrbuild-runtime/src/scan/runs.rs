//! The helpers with which generated scanners read bytes.
//!
//! A run of bytes is skipped eight at a time, by arithmetic on a `u64` (SWAR). That is quick on
//! long runs, and on short ones it saves the mispredicted branch at the end of the run.
//!
//! ```text
//! bytes             a b c + d e f g
//! outside a to z    0 0 0 1 0 0 0 0    the lowest set bit ends the run after 3 bytes
//! ```

const ONES: u64 = u64::from_ne_bytes([0x01; 8]);
const HIGH: u64 = u64::from_ne_bytes([0x80; 8]);

/// Returns the byte at `at`. Past the end it returns `0xff`, which never occurs in UTF-8.
#[inline(always)]
pub fn byte(bytes: &[u8], at: usize) -> u8 {
    if at < bytes.len() { bytes[at] } else { 0xff }
}

/// For each byte, the terminal of the one-byte token that it forms, or 0.
pub type Singles = [u32; 256];

pub const fn singles(mut tokens: &[(u8, u32)]) -> Singles {
    let mut singles = [0; 256];
    while let [(byte, terminal), rest @ ..] = tokens {
        singles[*byte as usize] = *terminal;
        tokens = rest;
    }
    singles
}

/// Skips the bytes that lie in one of the ASCII `ranges`, and returns the position after them.
#[inline(always)]
pub fn skip_in<const N: usize>(bytes: &[u8], at: usize, ranges: [(u8, u8); N]) -> usize {
    skip(
        bytes,
        at,
        #[inline(always)]
        move |word| !within(word, ranges) & HIGH,
    )
}

/// Skips the bytes that lie in none of the ASCII `ranges`, and returns the position after them.
#[inline(always)]
pub fn skip_until<const N: usize>(bytes: &[u8], at: usize, ranges: [(u8, u8); N]) -> usize {
    skip(
        bytes,
        at,
        #[inline(always)]
        move |word| within(word, ranges),
    )
}

/// `stops` sets the high bit of each byte that ends the run.
#[inline(always)]
fn skip(bytes: &[u8], mut at: usize, stops: impl Fn(u64) -> u64) -> usize {
    while let Some(word) = bytes
        .get(at..at.wrapping_add(8))
        .and_then(<[u8]>::first_chunk)
    {
        let stops = stops(u64::from_le_bytes(*word));
        if stops != 0 {
            return at + stops.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    skip_last_bytes(bytes, at, stops)
}

#[cold]
#[inline(never)]
fn skip_last_bytes(bytes: &[u8], mut at: usize, stops: impl Fn(u64) -> u64) -> usize {
    while at < bytes.len() && stops(bytes[at] as u64) & 0x80 == 0 {
        at += 1;
    }
    at
}

/// Counts the spaces just before `end`. Near the start of the input it may count too few.
#[inline(always)]
pub(crate) fn spaces_before(bytes: &[u8], end: usize) -> usize {
    let mut count = 0;
    while let Some(word) = bytes[..end - count].last_chunk() {
        let others = u64::from_le_bytes(*word) ^ (ONES * u64::from(b' '));
        count += others.leading_zeros() as usize / 8;
        if others != 0 {
            break;
        }
    }
    count
}

#[inline(always)]
pub(super) fn lower_case(word: u64) -> u64 {
    word | within(word, [(b'A', b'Z')]) >> 2
}

/// Sets the high bit of each byte that lies in a range. No sum carries into the next byte.
#[inline(always)]
fn within<const N: usize>(word: u64, ranges: [(u8, u8); N]) -> u64 {
    let low_bits = word & !HIGH;
    let (mut hits, mut index) = (0, 0);
    while index < N {
        let (first, last) = ranges[index];
        let from_first = low_bits + ONES * (0x80 - first as u64);
        let past_last = low_bits + ONES * (0x7f - last as u64);
        hits |= from_first & !past_last;
        index += 1;
    }
    hits & !word & HIGH
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_run_ends_at_each_byte_and_length_where_a_plain_loop_ends_it() {
        let ranges = [(0, 3), (b'a', b'z'), (0x7f, 0x7f)];
        let listed = |byte| {
            ranges
                .iter()
                .any(|&(first, last)| (first..=last).contains(&byte))
        };
        for length in 0..20 {
            for last in 0..=0xf4 {
                let mut bytes = alloc::vec![b'm'; length];
                bytes.push(last);
                assert_eq!(
                    skip_in(&bytes, 0, ranges),
                    length + usize::from(listed(last))
                );
                bytes[..length].fill(0xc3);
                assert_eq!(
                    skip_until(&bytes, 0, ranges),
                    length + usize::from(!listed(last))
                );
            }
        }
    }
}
