//! All the tests but the golden cases, in one program, which is far quicker to build than many.

mod api;
mod stored;

/// The commands, end to end.
mod cli {
    mod campaigns;
    mod commands;
    mod files;
    mod golden_files;
    mod junit;
    mod languages;
    mod limits;
    mod lisps;
    mod loading;
    mod lox;
    mod manual;
    mod overwriting;
    mod planted_bugs;
    mod premises;
    mod rules_check;
    mod rules_commands;
    mod rules_faults;
    mod rules_golden;
    mod rules_steps;
    mod rules_verify;
    mod sequences;
    pub mod signals;
    mod standard_output;
    mod terminal;
    mod unchecked;
    pub mod verify;
}

/// Testing other interpreters.
mod diff {
    mod faults;
    mod findings;
    mod grading;
    mod habits;
    mod own_programs;
    mod reach;
    mod rules_files;
    mod targets;
}

/// What the tests share.
mod fixtures {
    pub mod binary;
    pub mod browser;
    pub mod scripts;
    pub mod slipping;
    pub mod specimens;
}

/// The evaluators, the laws and the generators.
mod laws {
    mod cbv;
    mod generators;
    mod machine;
    mod properties;
    mod strategies;
    mod textbook;
    mod wrong_evaluators;
}

/// What needs outside programs or data. `.ci/run` runs these.
mod outside {
    mod guile;
    mod pages;
    mod suites;
    mod typesetting;
}

/// Documents and diagrams.
mod render {
    mod diagrams;
    mod documents;
}

/// Readers, printers, numbers and the derivation checker.
mod semantics {
    mod checker;
    mod control;
    mod depth;
    mod fuzzed;
    mod notation;
    mod numbers;
    mod written;
}

use cli::verify;
use fixtures::{binary, browser, slipping, specimens};
#[cfg(unix)]
use {cli::signals, fixtures::scripts};
