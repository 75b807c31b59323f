//! `lamcheck merge`

use std::path::PathBuf;

use clap::Args;

use crate::flags::options::Options;
use crate::io::file::write_file;
use crate::io::output::Output;
use crate::io::source::Source;
use crate::io::status::{Failure, Status};
use crate::report::html;
use crate::report::shards;

/// Combine the JSON reports of a campaign's shards into one
#[derive(Args)]
#[command(after_help = "Example:\n  lamcheck check --seed 7 --shard 1/2 --json -o 1.json\n  \
                        lamcheck check --seed 7 --shard 2/2 --json -o 2.json\n  lamcheck merge 1.json 2.json")]
pub struct Merge {
    /// Reports of `check` or of `diff`, one or more to a file, or - for standard input
    #[arg(value_name = "REPORT.json", required = true)]
    files: Vec<PathBuf>,
    /// Also write the findings as a web page; - is standard output
    #[arg(long, value_name = "FILE.html")]
    report: Option<PathBuf>,
}

impl Merge {
    pub fn run(self, options: &Options, out: &mut Output) -> Result<Status, Failure> {
        out.make_way_for(&self.report, options)?;
        let read = |path: &PathBuf| {
            options.keep_apart(self.report.iter().chain([path]))?;
            Source::read(path)
        };
        let (whole, verdict) =
            shards::merge(&self.files.iter().map(read).collect::<Result<Vec<_>, _>>()?)?;
        out.json(&whole)?;
        self.report
            .iter()
            .try_for_each(|path| write_file(path, html::page(&serde_json::json!(whole))))?;
        Ok(verdict.into())
    }
}
