//! Makes the grammar of a language: its own productions, and the notation of rules around them.

use super::builder::Builder;
use super::grammar::{Grammar, conclusion};
use super::precedence::Level;
use crate::ids::Head;
use crate::syntax::Signature;

impl Builder<'_> {
    /// With `own keywords`, a word that no program's production has is a name too.
    fn free_keywords(&mut self) {
        let signature = self.signature;
        if !signature.lexicon.concrete.has_own_keywords {
            return;
        }
        let mut free = self.grammar.keywords.clone();
        for sort in signature.sort_ids().filter(|sort| signature.in_programs.contains(*sort)) {
            let heads = signature.sort(sort).readable.iter();
            let notations = heads.map(|head| &signature.constructors[head].notation);
            let separator = signature.sequence(sort).map(|sequence| &sequence.separator);
            for word in notations.chain(separator).flat_map(|notation| notation.keywords()) {
                free.remove(word);
            }
        }
        self.grammar.unreserved = free;
    }
}

impl Grammar {
    pub fn new(signature: &Signature, levels: &[Level]) -> Grammar {
        let (grammar, extra, operators) = Default::default();
        let mut builder = Builder { signature, levels, grammar, extra, operators };
        let count = usize::from(conclusion(crate::ids::RelationId(signature.forms.len())));
        builder.grammar.alternatives.resize(count, Vec::new());
        builder.add_extras();
        signature.carriers().for_each(|sort| builder.add_sort(sort));
        builder.add_numbers();
        builder.add_judgments();
        builder.add_side_conditions();
        builder.grammar.has_subtraction = signature.constructors.iter().any(|c| matches!(&c.notation.0[..], [_, sign, _] if c.children.len() == 2 && sign.spelled().is_some_and(|own| own.ascii == "-")));
        builder.free_keywords();
        builder.mark_infix_starts();
        builder.find_contests();
        builder.grammar.find_first_terminals();
        builder.grammar
    }

    /// The row of precedence of a production.
    pub fn operator_of(&self, head: Head) -> Option<u16> {
        self.operators.get(&head).copied()
    }
}
