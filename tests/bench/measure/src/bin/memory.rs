//! The most heap that a parse holds. It is a program apart, as counting slows every allocation.

#[allow(dead_code, reason = "only the JSON is needed")]
#[path = "../inputs.rs"]
mod inputs;

#[path = "../../../../src/lua_hooks.rs"]
#[expect(dead_code, reason = "the tree grammar has only one of the hooks")]
mod lua_hooks;
#[path = "../../../grammars/lua_source.rs"]
mod lua_source;

lrbuild_runtime::include_parser!(json_count);
lrbuild_runtime::include_parser!(lua_tree);

#[global_allocator]
static HEAP: peak_alloc::PeakAlloc = peak_alloc::PeakAlloc;

fn main() {
    let nested = |depth| "[".repeat(depth) + &"]".repeat(depth);
    println!("\nlrbuild's peak heap while it counts JSON values");
    for (name, input) in [
        ("10 MB", inputs::json(10_000_000)),
        ("100 MB", inputs::json(100_000_000)),
        ("nested 100,000 deep", nested(100_000)),
        ("nested 1,000,000 deep", nested(1_000_000)),
    ] {
        HEAP.reset_peak_usage();
        let before = HEAP.current_usage();
        json_count::ValueParser::new().parse(&input).unwrap();
        println!("  {name:<28} {:>10} bytes", HEAP.peak_usage() - before);
    }

    let input = lua_source::generate(10_000_000);
    let before = HEAP.current_usage();
    let _tree = lua_tree::ChunkParser::new().parse(&input).unwrap();
    let kept = (HEAP.current_usage() - before) as f64 / input.len() as f64;
    println!("\nA lossless tree of 10 MB of Lua keeps {kept:.2} bytes for each byte");
}
