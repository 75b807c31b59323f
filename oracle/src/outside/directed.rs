//! Programs that chance would not find: long loops, unused loops, and the target's own fresh names.

use std::io;
use std::time::{Duration, Instant};

use lamcheck_semantics::Dialect;

use super::harness::Failure;
use super::search::Search;
use super::{Behaviour, Harness, Symptom};

/// The iterations of the loops that look for a missing tail call.
pub(super) const LOOP_LENGTHS: [u32; 3] = [3_000, 30_000, 300_000];

/// Terms that make a normaliser rename a binder. `@` is where the new name must not be already.
const RENAMINGS: [&str; 6] = [
    r"\y.\@.(\x.\y.x y @) y",
    r"\y.\@.(\x.\y.x y) (y @)",
    r"\y.(\x.\y.\@.x y @) y",
    r"\@.\y.(\x.\y.x y @) y",
    r"(\x.\y.x y @) y",
    r"(\x.\y.x y) (y @)",
];

/// Terms that have a result only if an operand is left alone. `@` is Ω.
const UNUSED_OPERANDS: [&str; 3] =
    [r"(\x.\y.y) @", r"(\x.\y.x) (\z.z) @", r"(\f.f (f @)) (\x.\y.y)"];

impl Search<'_> {
    /// Tries the terms that tell a lazy strategy from an eager one.
    pub(super) fn unused_operands(&mut self) -> io::Result<()> {
        for template in UNUSED_OPERANDS {
            self.direct(&template.replace('@', r"((\x.x x) (\x.x x))"))?;
        }
        Ok(())
    }

    /// Judges the target on `source` alone, if that is defined and could show something new.
    fn direct(&mut self, source: &str) -> io::Result<()> {
        let Some(trial) = self.trial(source).filter(|trial| !self.is_spoiled(trial)) else {
            return Ok(());
        };
        self.count(&trial);
        self.harness.failure(&trial)?.map_or(Ok(()), |did| self.investigate(&trial, did))
    }

    /// Sees which names the target makes up, and gives it terms that have them already. Each
    /// runs alone, so that a counter in the target starts from the same place.
    pub(super) fn own_names(&mut self) -> io::Result<()> {
        for template in RENAMINGS {
            let Some(plain) = self.trial(&template.replace('@', "z")) else { continue };
            let Behaviour::Answered(answer) = self.harness.run(&plain.source, &plain.expected)?
            else {
                continue;
            };
            let mut names = Dialect::Lambda
                .read_value(&answer)
                .map_or(Vec::new(), |term| term.bound_names().collect());
            names.retain(|name| !matches!(name.as_str(), "x" | "y" | "z"));
            for name in names.into_iter().take(3) {
                self.direct(&template.replace('@', name.as_str()))?;
            }
        }
        Ok(())
    }

    /// Tries each tail position, in longer loops for as long as the target is quick.
    pub(super) fn long_loops(&mut self) -> io::Result<()> {
        // A slow target is no finding, so there is no point in waiting long for one.
        let timeout = (self.start_up * 2 + Duration::from_secs(1)).min(self.diff.timeout);
        let harness = Harness { timeout, ..self.harness.clone() };
        for iterations in LOOP_LENGTHS {
            let (start, loops) = (Instant::now(), self.auditor.loops(iterations));
            let loops: Vec<_> = loops.iter().filter(|[short, _]| !self.is_spoiled(short)).collect();
            let mut rest = &loops[..];
            while let Some(Failure::Alone(position, did)) =
                harness.first_failure(&rest.iter().map(|[_, long]| long).collect::<Vec<_>>())?
            {
                let [short, long] = rest[position];
                match self.harness.failure(short)? {
                    Some(did) => self.investigate(short, did)?,
                    None if did.symptom() == Symptom::Hang => {
                        self.report.shortfalls.push(format!(
                            "the target is too slow for a loop of {iterations} iterations"
                        ));
                        return Ok(());
                    }
                    None => self.record_loop(long, did),
                }
                // If the plainest loop fails, then so do all.
                if std::ptr::eq(rest[position], loops[0]) || self.is_over() {
                    return Ok(());
                }
                rest = &rest[position + 1..];
            }
            if start.elapsed() > self.start_up * 2 + Duration::from_millis(300)
                || !self.report.bugs.is_empty()
            {
                break;
            }
        }
        Ok(())
    }
}
