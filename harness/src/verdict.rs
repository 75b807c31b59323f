//! The result of a run in one word.

lamcheck_text::word_enum! {
    /// The result of a run in one word.
    pub enum Verdict as "verdict" {
        Agree = "agree",
        Disagree = "disagree",
        Inconclusive = "inconclusive",
    }
}

impl Verdict {
    /// The verdict of a run with so many `findings`. Without any, it must be evidence to pass.
    #[doc(hidden)]
    pub fn of(findings: usize, is_evidence: bool) -> Verdict {
        match (findings, is_evidence) {
            (1.., _) => Verdict::Disagree,
            (0, false) => Verdict::Inconclusive,
            (0, true) => Verdict::Agree,
        }
    }
}
