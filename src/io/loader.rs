//! The files that the user's own Scheme program loads or includes.

use std::cell::RefCell;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use lamcheck_semantics::{Files, MAX_SOURCE_BYTES, Remark, Span};

use crate::flags::options::Options;
use crate::io::source::Source;

/// The offset of the first file. No program that can be read is this long.
const FIRST: usize = 4 * MAX_SOURCE_BYTES;
/// The most files that may be inside one another.
const DEPTH: usize = 64;
/// The most times that a program may load or include a file.
const COUNT: usize = 2000;

/// It reads a file once for each form that names it. So when a REPL reads its earlier entries
/// again they mean what they did, and only a new `load` sees that the file has changed.
pub struct Loader {
    options: Options,
    /// Where each part of the program starts, and the folder that its names are relative to.
    folders: RefCell<Vec<(usize, PathBuf)>>,
    files: RefCell<Vec<Rc<File>>>,
}

pub struct File {
    pub source: Source,
    /// The offset at which its spans start.
    pub start: usize,
    /// The form that named it, and the name.
    form: Span,
    name: String,
    folder: PathBuf,
    depth: usize,
}

fn folder_of(path: &Path) -> PathBuf {
    path.parent().map(Path::to_owned).unwrap_or_default()
}

impl Loader {
    pub fn new(options: &Options) -> Loader {
        Loader { options: options.clone(), folders: RefCell::default(), files: RefCell::default() }
    }

    /// From `offset` on the program is new text, from the file at `path` or from no file.
    pub fn start_text(&self, offset: usize, path: Option<&Path>) {
        let (mut folders, mut files) = (self.folders.borrow_mut(), self.files.borrow_mut());
        folders.retain(|(start, _)| *start < offset);
        folders.push((offset, path.map(folder_of).unwrap_or_default()));
        let is_stale = |file: &Rc<File>| (offset..FIRST).contains(&file.form.range().start);
        let kept = files.iter().position(is_stale).unwrap_or(files.len());
        files.truncate(kept);
    }

    pub fn has_files(&self) -> bool {
        !self.files.borrow().is_empty()
    }

    /// The file that `offset` is in, unless it is in the program itself.
    pub fn file_at(&self, offset: usize) -> Option<Rc<File>> {
        let files = self.files.borrow();
        files[..files.partition_point(|file| file.start <= offset)].last().cloned()
    }

    /// `text`, whose spans start at `start`, with each file in place of the form that named it.
    pub fn whole_text(&self, text: &str, start: usize) -> String {
        let local = |file: &File| {
            let Range { start: from, end: to } = file.form.range();
            Some(from.checked_sub(start)?..to - start).filter(|range| range.end <= text.len())
        };
        let files = self.files.borrow();
        let mut named: Vec<_> =
            files.iter().filter_map(|file| Some((local(file)?, file))).collect();
        named.sort_by_key(|(form, _)| form.start);
        let (mut whole, mut at) = (String::new(), 0);
        for together in named.chunk_by(|(one, _), (next, _)| one == next) {
            let form = together[0].0.clone();
            let Some(before) = text.get(at..form.start) else { continue };
            let inside =
                together.iter().map(|(_, own)| self.whole_text(&own.source.text, own.start) + "\n");
            let inside: String = inside.collect();
            let is_load =
                text[form.clone()].trim_start_matches(['(', '[', ' ']).starts_with("load");
            whole += before;
            whole += &if is_load { inside } else { format!("(begin {inside})") };
            at = form.end;
        }
        whole + &text[at..]
    }

    fn read(&self, name: &str, form: Span) -> Result<File, Box<Remark>> {
        let at = form.range().start;
        let (folder, depth) = match self.file_at(at) {
            Some(outer) => (outer.folder.clone(), outer.depth + 1),
            None => {
                let folders = self.folders.borrow();
                let own = folders.iter().rfind(|(start, _)| *start <= at);
                (own.map(|(_, folder)| folder.clone()).unwrap_or_default(), 1)
            }
        };
        let files = self.files.borrow();
        let start = files.last().map_or(FIRST, |last| last.start + last.source.text.len() + 1);
        let limit = |what: String| Err(Remark::limit(form, what));
        if depth > DEPTH {
            return limit(format!(
                "this is inside {DEPTH} other files: does one of them load itself?"
            ));
        } else if files.len() >= COUNT {
            return limit(format!("{COUNT} files have been loaded or included before this one"));
        }
        // MIT Scheme adds the extension, and `-` is not standard input here.
        let given = if name == "-" { folder.join("./-") } else { folder.join(name) };
        let mut paths = [given.clone(), folder.join(format!("{name}.scm"))].into_iter();
        let Some(path) = paths.find(|path| path.is_file()) else {
            return Err(Remark::new(form, format!("there is no file {}", given.display()))
                .help("the name is relative to the folder of the file that has this form"));
        };
        let size = path.metadata().map_or(0, |about| about.len());
        if (start - FIRST) as u64 + size > MAX_SOURCE_BYTES as u64 {
            return limit(format!(
                "with this file, more than {} MiB are loaded",
                MAX_SOURCE_BYTES >> 20
            ));
        }
        // If the run went on, its end would write over the file.
        let spared = self.options.spare(&path).unwrap_or_else(|failure| failure.exit());
        let source =
            Source::read(spared).map_err(|failure| Remark::new(form, failure.message()))?;
        Ok(File { source, start, form, name: name.to_owned(), folder: folder_of(&path), depth })
    }
}

impl Files for Loader {
    fn open(&self, name: &str, form: Span) -> Result<(String, usize), Box<Remark>> {
        let is_it = |file: &&Rc<File>| file.form == form && file.name == name;
        let known = self.files.borrow().iter().find(is_it).cloned();
        let file = match known {
            Some(file) => file,
            None => {
                let file = Rc::new(self.read(name, form)?);
                self.files.borrow_mut().push(file.clone());
                file
            }
        };
        Ok((file.source.text.clone(), file.start))
    }
}
