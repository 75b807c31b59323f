//! Finds the sorts that a program's text can have, for what `concrete` says about them.

use super::Signature;
use crate::file::Merged;
use crate::ids::{SortId, Sorts};
use crate::token::{Origin, Read};

impl Signature {
    /// Fills in `in_programs` and `ungrouped`, and gives the literal names of rules to the lexicon.
    pub(super) fn note_source(&mut self, merged: &Merged) -> Read<()> {
        let shape = merged.program.as_ref().map(|program| program.rule.conclusion);
        let tokens = shape.map(|text| text.tokens(&self.lexicon, Origin::Rule)).transpose()?;
        let words = tokens.iter().flatten();
        let mut pending: Vec<_> =
            words.filter_map(|word| Some(self.metaname(word)?.sort)).collect();
        while let Some(sort) = pending.pop().map(|sort| self.carrier(sort)) {
            if !self.in_programs.contains(sort) {
                self.in_programs |= Sorts::of(sort);
                pending.extend(&self.sort(sort).includes);
                let heads = self.sort(sort).readable.iter();
                pending.extend(heads.flat_map(|head| &self.constructors[head].children));
            }
        }
        if let Some(grouped) = &merged.concrete.grouped {
            let grouped = grouped.iter().map(|text| Ok(self.carrier(self.read_sort(*text)?)));
            let grouped = grouped.collect::<Read<Vec<SortId>>>()?;
            for sort in self.sort_ids().filter(|sort| !grouped.contains(sort)) {
                if self.in_programs.contains(sort) {
                    self.ungrouped |= Sorts::of(sort);
                }
            }
        }
        for name in &merged.names {
            match &name.tokens(&self.lexicon, Origin::Rule)?[..] {
                [word] if self.metaname(word).is_some() => {
                    return Err(name.error(format!("`{}` is a metavariable", name.text)));
                }
                [word] if word.kind == crate::token::Kind::Word => {
                    self.lexicon.names.push(word.text.to_string())
                }
                _ => return Err(name.error("a name is one word")),
            }
        }
        Ok(())
    }
}
