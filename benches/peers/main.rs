//! Measures lamcheck beside its peers, in one run. `docs/performance.md` has the method.
//!
//! `cargo bench --bench peers -- [PART…]`, where a part is redex, normal, scheme, growth, campaign,
//! rules, bugs or models.

mod bugs;
mod campaign;
mod growth;
mod normal;
mod redex;
mod rules;
mod scheme;
mod stopwatch;

use std::process::ExitCode;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

type Measured<T = ()> = Result<T, Box<dyn std::error::Error + Send + Sync>>;
type Part = fn() -> Measured;

fn main() -> ExitCode {
    let parts: [(&str, Part); 8] = [
        ("redex", redex::measure),
        ("normal", normal::measure),
        ("scheme", scheme::measure),
        ("growth", growth::measure),
        ("campaign", campaign::measure),
        ("rules", rules::measure),
        ("bugs", bugs::measure),
        ("models", bugs::measure_right_models),
    ];
    let wanted: Vec<_> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    if let Some(word) = wanted.iter().find(|word| parts.iter().all(|(name, _)| name != word)) {
        eprintln!(
            "no part is called `{word}`; they are {}",
            parts.map(|(name, _)| name).join(", ")
        );
        return ExitCode::FAILURE;
    }
    let mut code = ExitCode::SUCCESS;
    for (name, measure) in parts
        .into_iter()
        .filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|word| word == name))
    {
        println!("\n{name}");
        if let Err(error) = measure() {
            println!("  not measured: {error}");
            code = ExitCode::FAILURE;
        }
    }
    code
}

/// Prints how lamcheck's seconds compare with a peer's.
fn compare(work: &str, ours: f64, peer: &str, theirs: f64, goal: f64) {
    let (ratio, [ours, theirs]) =
        (theirs / ours, [ours, theirs].map(std::time::Duration::from_secs_f64));
    let verdict = if ratio >= goal { "met" } else { "SHORT" };
    println!(
        "  {work:44} {ours:>9.2?}  {peer:15} {theirs:>9.2?}  {ratio:8.1}×  goal {goal}×, {verdict}"
    );
}
