//! What `check` and `diff` share: the flags of a campaign, its progress bar, and `--save`.

use std::io::{IsTerminal, Write};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use clap::Args;
use clap::builder::RangedU64ValueParser;
use indicatif::{ProgressBar, ProgressStyle};
use lamcheck_corpus::{Addition, Seconds};
use lamcheck_oracle::{Progress, Shard};
use lamcheck_semantics::harmless;
use serde_json::{Value, json};

use crate::io::file::{ensure_writable, is_standard, lock_for_edit, write_file};
use crate::io::signals;
use crate::io::source::Source;
use crate::io::status::Failure;
use crate::report::counts::counted;
use crate::report::html;

/// The flags that give terms, which those that generate them cannot go with.
pub const INPUT: [&str; 3] = ["file", "text", "each_line"];
/// The same but for a file, which may be a language. See [`CampaignArgs::refuse_input`].
const TEXT: [&str; 2] = ["text", "each_line"];
/// How often the bar is drawn. A run that is shorter than this shows none.
const REDRAW: Duration = Duration::from_millis(200);

#[derive(Args, Default)]
pub struct CampaignArgs {
    /// How many terms to generate [default: 10000 for check and 5000 for diff, or as many as --time allows]
    #[arg(long, value_name = "N", conflicts_with_all = TEXT)]
    pub cases: Option<u64>,
    /// Stop after this long, such as 30s or 5m
    #[arg(long, conflicts_with_all = TEXT)]
    time: Option<Seconds>,
    /// The seed [default: a random one]
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
    /// The mean size of a generated term [default: by the dialect]
    #[arg(long, value_name = "NODES", conflicts_with_all = TEXT,
          value_parser = RangedU64ValueParser::<usize>::new().range(1..=1_000_000))]
    pub size: Option<usize>,
    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = RangedU64ValueParser::<usize>::new().range(1..=1024))]
    jobs: Option<usize>,
    /// Run only part I of N of the cases; every part needs the same --seed
    #[arg(long, value_name = "I/N", conflicts_with_all = TEXT)]
    pub shard: Option<Shard>,
    /// Add each finding to a golden file; - is standard output
    #[arg(long, value_name = "FILE.yaml")]
    pub save: Option<PathBuf>,
    /// Also write the findings as a web page; - is standard output
    #[arg(long, value_name = "FILE.html")]
    report: Option<PathBuf>,
}

/// Tells the user how a run is going.
pub fn note(text: &str) {
    // Nobody may be listening.
    let _ = writeln!(std::io::stderr(), "{}", harmless(text));
}

impl CampaignArgs {
    /// For a command that has only these two of the flags.
    pub fn saving(save: Option<PathBuf>, jobs: Option<usize>) -> CampaignArgs {
        CampaignArgs { save, jobs, ..CampaignArgs::default() }
    }

    pub fn seed(&self) -> Result<u64, Failure> {
        match (self.seed, self.shard) {
            (None, Some(_)) => {
                Err(Failure::new("--shard needs --seed, so that the parts fit together"))
            }
            (seed, _) => Ok(seed.unwrap_or_else(|| fastrand::u32(..).into())),
        }
    }

    /// Fails if a `file` of terms was given beside a flag that is about generated ones.
    pub fn refuse_input(&self, file: Option<&PathBuf>) -> Result<(), Failure> {
        let flags = [
            ("--cases", self.cases.is_some()),
            ("--time", self.time.is_some()),
            ("--size", self.size.is_some()),
            ("--shard", self.shard.is_some()),
        ];
        match file.and(flags.iter().find(|(_, is_given)| *is_given)) {
            Some((flag, _)) => Err(Failure::new(format!("INPUT cannot be used with {flag}"))),
            None => Ok(()),
        }
    }

    pub fn count(&self, usual: u64) -> u64 {
        self.cases.unwrap_or(if self.time.is_some() { u64::MAX } else { usual })
    }

    pub fn time(&self) -> Option<Duration> {
        self.time.map(|time| time.0)
    }

    pub fn jobs(&self) -> NonZeroUsize {
        let cores = || std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN);
        self.jobs.and_then(NonZeroUsize::new).unwrap_or_else(cores)
    }

    /// Does `work`, which counts up to this shard's part of `count` in `progress`. A terminal
    /// shows a bar, a log gets a line now and then while probing, and Ctrl-C asks the work to stop.
    pub fn watch<T>(
        &self,
        count: u64,
        progress: &Progress,
        work: impl FnOnce(&ProgressBar) -> T,
    ) -> T {
        signals::interrupt_on_any();
        let (bar, template) = match count {
            u64::MAX => (ProgressBar::no_length(), "{spinner} {human_pos} cases in {elapsed}"),
            _ => (
                ProgressBar::new(self.shard.unwrap_or_default().share_of(count)),
                "{wide_bar} {human_pos}/{human_len} cases, {eta} left",
            ),
        };
        let style =
            |template| ProgressStyle::with_template(template).unwrap_or_else(|_| bar.style());
        let (working, done) = mpsc::channel::<()>();
        let (bar, is_log) = (&bar, !std::io::stderr().is_terminal());
        let draw = move || {
            let mut next_line = Duration::from_secs(2);
            while done.recv_timeout(REDRAW) == Err(RecvTimeoutError::Timeout) {
                let left = progress.probes_left();
                let probing = format!("probing the target: {} left", counted(left, "probe"));
                if is_log && left > 0 && bar.elapsed() >= next_line {
                    note(&probing);
                    next_line = bar.elapsed() + Duration::from_secs(5);
                }
                bar.set_style(style(if left > 0 { "{spinner} {msg}" } else { template }));
                bar.set_message(probing);
                bar.set_position(progress.cases());
            }
            bar.finish_and_clear();
        };
        std::thread::scope(|scope| {
            // If the system refuses a thread, there is no bar.
            let _ = std::thread::Builder::new().spawn_scoped(scope, draw);
            let _working = working;
            work(bar)
        })
    }

    /// `report`, with what `merge` needs to know: its shard, and all that decides which cases a
    /// shard has and what becomes of them. That is `plan`, and these flags.
    pub fn label(&self, mut report: Value, mut plan: Value) -> Value {
        plan["release"] = json!(env!("CARGO_PKG_VERSION"));
        plan["seed"] = report["seed"].clone();
        plan["cases"] = json!(self.cases);
        plan["size"] = json!(self.size);
        plan["seconds"] = json!(self.time().map(|time| time.as_secs_f64()));
        report["shard"] = json!(self.shard.unwrap_or_default().to_string());
        report["campaign"] = plan;
        report
    }

    /// The files that it writes.
    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.save.iter().chain(&self.report)
    }

    /// Fails now if the findings could not be written at the end. They will be in a dialect, unless
    /// a `language` is given.
    pub fn prepare(&self, language: Option<&Path>) -> Result<(), Failure> {
        self.files().try_for_each(|path| ensure_writable(path))?;
        let Some(path) = &self.save else { return Ok(()) };
        let (old, text) = golden_file(path, language)?;
        lamcheck_corpus::ensure_extensible(&text).map_err(|error| old.malformed(error))
    }

    pub fn publish(&self, json: impl Fn() -> Value) -> Result<(), Failure> {
        self.report.iter().try_for_each(|path| write_file(path, html::page(&json())))
    }

    pub fn save(
        &self,
        language: Option<&Path>,
        findings: impl IntoIterator<Item: Into<Addition>>,
    ) -> Result<(), Failure> {
        self.save.as_ref().map_or(Ok(()), |path| save(path, language, findings))
    }
}

/// The golden file at `path`, which need not exist yet, and its text once it names the `language`.
fn golden_file(path: &Path, language: Option<&Path>) -> Result<(Source, String), Failure> {
    let old = match path.is_file() {
        _ if is_standard(path) => Source::new("<stdout>", "version: 1\ncases: []\n"),
        true => Source::read_yaml(path)?,
        false => Source::new(path.display().to_string(), ""),
    };
    let folder = path.parent().unwrap_or(path);
    let text = language.map(|name| lamcheck_corpus::for_language(&old.text, folder, name));
    let text = text.transpose().map_err(|error| old.malformed(error))?;
    let text = text.unwrap_or_else(|| old.text.clone());
    Ok((old, text))
}

/// Adds `findings` to the golden file at `path`. They are in a dialect, unless a `language` is given.
pub fn save(
    path: &Path,
    language: Option<&Path>,
    findings: impl IntoIterator<Item: Into<Addition>>,
) -> Result<(), Failure> {
    let mut findings = findings.into_iter().peekable();
    if !is_standard(path) && findings.peek().is_none() {
        return Ok(());
    }
    let _lock = (!is_standard(path)).then(|| lock_for_edit(path));
    let (old, mut text) = golden_file(path, language)?;
    for finding in findings {
        let new = lamcheck_corpus::save(&text, finding).map_err(|error| old.malformed(error))?;
        text = new.unwrap_or(text);
    }
    old.rewrite(path, &text)
}
