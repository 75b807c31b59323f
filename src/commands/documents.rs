//! `lamcheck completions` and `lamcheck man`

use std::io::Write;

use clap::{Args, Command};
use clap_complete::Shell;
use clap_mangen::Man;

use crate::io::output::Output;
use crate::io::status::{Failure, Status};

/// Print a script that completes lamcheck's commands and flags
#[derive(Args)]
#[command(
    after_help = "Example:\n  lamcheck completions bash > ~/.local/share/bash-completion/completions/lamcheck"
)]
pub struct Completions {
    /// The shell
    shell: Shell,
}

impl Completions {
    pub fn run(self, mut cli: Command, out: &mut Output) -> Result<Status, Failure> {
        // The generator panics if it cannot write.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut cli, "lamcheck", &mut script);
        out.write_all(&script)?;
        Ok(Status::Success)
    }
}

/// Print the man page
#[derive(Args)]
#[command(after_help = "Example:\n  lamcheck man > ~/.local/share/man/man1/lamcheck.1")]
pub struct Manual {}

impl Manual {
    /// One page, with a section for each command.
    pub fn run(self, mut cli: Command, out: &mut Output) -> Result<Status, Failure> {
        cli.build();
        let page = Man::new(cli.clone());
        page.render_title(out)?;
        page.render_name_section(out)?;
        page.render_synopsis_section(out)?;
        page.render_options_section(out)?;
        let verbatim = |text: String| {
            text.lines()
                .map(|line| format!("\\&{}\n", line.replace('\\', r"\e").replace('-', r"\-")))
                .collect::<String>()
        };
        writeln!(out, ".SH COMMANDS")?;
        for command in cli.get_subcommands().filter(|command| command.get_name() != "help") {
            let name = command.get_name();
            let help = command
                .clone()
                .mut_args(|arg| if arg.is_global_set() { arg.hide(true) } else { arg })
                .term_width(72)
                .render_long_help();
            write!(out, ".SS {name}\n.nf\n{}.fi\n", verbatim(help.to_string()))?;
        }
        write!(out, ".SH EXIT STATUS\n.nf\n{}.fi\n", verbatim(crate::io::status::HELP.to_owned()))?;
        Ok(Status::Success)
    }
}
