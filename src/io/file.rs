//! Replaces a file all at once or not at all. The name `-` is standard output.

use std::fs::{self, TryLockError};
use std::io::{self, Write};
use std::path::Path;
use std::thread;
use std::time::{Duration, Instant};

use crate::io::diagnostic::Diagnostic;
use crate::io::status::Failure;

/// Whether `path` is `-`, which stands for standard input or output, whatever files there are.
pub fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Writes `bytes` to `path`. If this fails or is interrupted, the old file is still whole.
///
/// A symbolic link is followed, and the old file's permissions are kept. If `path` may be `-`, the
/// command must first call [`Output::make_way_for`](crate::io::output::Output::make_way_for).
pub fn write_file(path: &Path, bytes: impl AsRef<[u8]>) -> Result<(), Failure> {
    replace(path, bytes.as_ref()).map_err(|error| Diagnostic::cannot("write", path, error).into())
}

/// Fails if `path` is in no folder that takes new files, so that a long run is not lost at its end.
pub fn ensure_writable(path: &Path) -> Result<(), Failure> {
    let attempt = match fs::symlink_metadata(path) {
        _ if is_standard(path) => Ok(()),
        Ok(old) if old.is_dir() => Err(io::ErrorKind::IsADirectory.into()),
        Ok(old) if !old.is_file() => Ok(()),
        _ => tempfile::tempfile_in(folder_of(path)).map(drop),
    };
    attempt.map_err(|error| Diagnostic::cannot("write", path, error).into())
}

/// Keeps other runs from editing `path` until the result is dropped, where the system has locks.
/// The lock is on its folder, since an edit replaces the file.
pub fn lock_for_edit(path: &Path) -> Option<fs::File> {
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let (folder, start) = (fs::File::open(folder_of(&path)).ok()?, Instant::now());
    // No edit takes so long, so such a lock is some other program's.
    while matches!(folder.try_lock(), Err(TryLockError::WouldBlock))
        && start.elapsed().as_secs() < 10
    {
        thread::sleep(Duration::from_millis(10));
    }
    Some(folder)
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(".".as_ref())
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    if is_standard(path) {
        return send(io::stdout(), bytes);
    }
    let old = fs::metadata(path).ok();
    match &old {
        // A device or a pipe has no contents to lose, and must not be replaced by a file.
        Some(old) if !old.is_file() || is_descriptor(path) => {
            return send(fs::OpenOptions::new().append(true).open(path)?, bytes);
        }
        Some(old) if old.permissions().readonly() => {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
        }
        _ => {}
    }
    // `canonicalize` fails if the file is new, or is a link to a file that is.
    let new_file = || {
        std::path::absolute(
            fs::read_link(path).map_or(path.to_owned(), |to| path.with_file_name("").join(to)),
        )
    };
    let path = fs::canonicalize(path).or_else(|_| new_file())?;
    let folder = path.parent().unwrap_or(&path);
    // Created as any other file is, so that the umask decides a new file's permissions.
    let mut new = tempfile::Builder::new()
        .prefix(".lamcheck")
        .make_in(folder, |path| fs::File::create_new(path))?;
    if let Some(old) = old {
        new.as_file().set_permissions(old.permissions())?;
    }
    new.write_all(bytes)?;
    new.as_file().sync_all()?;
    new.persist(&path)?;
    Ok(())
}

/// A reader that has gone is no failure: the exit code is still to be the command's own.
fn send(mut stream: impl Write, bytes: &[u8]) -> io::Result<()> {
    match stream.write_all(bytes).and_then(|()| stream.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        result => result,
    }
}

/// Whether `path` names a stream that is already open, whatever file may be behind it.
fn is_descriptor(path: &Path) -> bool {
    ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"].iter().any(|prefix| path.starts_with(prefix))
}
