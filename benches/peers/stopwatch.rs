//! Times functions and processes.

use std::io::Read;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

use crate::Measured;

pub const LAMCHECK: &str = env!("CARGO_BIN_EXE_lamcheck");

/// The least time of so many `runs`, in seconds, and the last result.
pub fn best_of<T>(runs: usize, mut work: impl FnMut() -> T) -> (f64, T) {
    let mut once = || {
        let start = Instant::now();
        let result = work();
        (start.elapsed().as_secs_f64(), result)
    };
    let first = once();
    (1..runs)
        .map(|_| once())
        .fold(first, |(least, _), (seconds, result)| (least.min(seconds), result))
}

pub struct Process {
    pub seconds: f64,
    /// The most that it had resident.
    pub megabytes: f64,
    /// The first megabyte of its output.
    pub output: String,
}

/// The fastest of so many `runs` of a command, each of which must succeed.
pub fn process(runs: usize, words: &[&str]) -> Measured<Process> {
    let all = (0..runs).map(|_| ending_with(0, words)).collect::<Measured<Vec<_>>>()?;
    Ok(all.into_iter().min_by(|a, b| a.seconds.total_cmp(&b.seconds)).ok_or("no runs")?)
}

/// One run of a command, which must exit with `code`.
pub fn ending_with(code: i32, words: &[&str]) -> Measured<Process> {
    let start = Instant::now();
    let spawned = Command::new(words[0]).args(&words[1..]).stdout(Stdio::piped()).spawn();
    let (mut child, mut output) =
        (spawned.map_err(|error| format!("{}: {error}", words[0]))?, Vec::new());
    let mut pipe = child.stdout.take().ok_or("no pipe")?;
    pipe.by_ref().take(1 << 20).read_to_end(&mut output)?;
    std::io::copy(&mut pipe, &mut std::io::sink())?;
    let usage = child.wait4()?;
    if usage.status.code() != Some(code) {
        return Err(format!("`{}` ended with {}", words.join(" "), usage.status).into());
    }
    Ok(Process {
        seconds: start.elapsed().as_secs_f64(),
        megabytes: usage.rusage.maxrss as f64 / 1e6,
        output: String::from_utf8_lossy(&output).into_owned(),
    })
}

/// A file of the data that is kept outside the project.
pub fn shared(variable: &str, folder: &str, file: &str) -> Measured<String> {
    let path =
        std::env::var_os(variable).map_or_else(|| PathBuf::from(folder), PathBuf::from).join(file);
    match path.is_file() {
        true => Ok(path.display().to_string()),
        false => Err(format!("{} is missing: set {variable} to its folder", path.display()).into()),
    }
}
