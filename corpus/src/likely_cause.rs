//! The likely causes of a case that fails though its author knew the answer.

use lamcheck_semantics::{Constant, ErrorClass, Outcome};

use crate::runs::fastest_outcome;
use crate::{Case, Expected};

impl Case {
    /// What may have been misread in this case, with what to do about it.
    pub fn likely_cause(&self) -> Option<String> {
        if self.has_rules {
            return None;
        }
        let program = match self.dialect.read(&self.term) {
            Ok(program) => program,
            Err(remark) => return remark.help,
        };
        if let Some(warning) = program.warnings.first() {
            return Some(format!("in its term, {warning}"));
        }
        self.misreading(&fastest_outcome(self, &program)?).map(str::to_owned)
    }

    /// Why `outcome` suggests that the term or the value is not read as it was meant.
    pub(crate) fn misreading(&self, outcome: &Outcome) -> Option<&'static str> {
        let Some(Expected::Value(expected)) = &self.expected else { return None };
        match &outcome.result {
            Ok(value) if matches!(value.as_constant(), Some(Constant::Text(text)) if **text == *expected) => {
                Some(r#"YAML takes the quotes off a string: write it as '"text"'"#)
            }
            Err(_) if outcome.error() == Some(ErrorClass::UnboundVariable) => Some(
                r#"a name is unbound: check its spelling and the case's `dialect`, and write a string as '"text"'"#,
            ),
            _ => None,
        }
    }
}
