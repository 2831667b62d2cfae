//! Files that are being written under another name, and are removed if the program is stopped.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::NamedTempFile;

/// Every draft that was begun. One that is finished or dropped is no longer at its path.
static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn drafts() -> MutexGuard<'static, Vec<PathBuf>> {
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A hidden file, which is removed when it is dropped, or on Ctrl-C, SIGTERM or SIGHUP.
pub fn begin(folder: &Path) -> io::Result<NamedTempFile> {
    // The list is held meanwhile, so that a signal cannot come between the file and its entry.
    let mut drafts = drafts();
    #[cfg(unix)]
    if drafts.is_empty() {
        remove_on_signals()?;
    }
    let draft =
        tempfile::Builder::new().prefix(".perdure-").make_in(folder, |at| File::create_new(at))?;
    drafts.push(draft.path().to_owned());
    Ok(draft)
}

#[cfg(unix)]
fn remove_on_signals() -> io::Result<()> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

    let heeded = [SIGINT, SIGTERM, SIGHUP].into_iter().filter(|&signal| !is_ignored(signal));
    let mut signals = signal_hook::iterator::Signals::new(heeded)?;
    let wait = move || {
        for signal in signals.forever() {
            let drafts = drafts();
            drafts.iter().for_each(|path| _ = std::fs::remove_file(path));
            // The program still dies of the signal, so that a shell's loop stops too.
            _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    };
    std::thread::Builder::new().spawn(wait).map(drop)
}

/// Whether the program was started to outlive a signal, as `nohup` starts it.
#[cfg(unix)]
#[allow(unsafe_code)]
fn is_ignored(signal: i32) -> bool {
    // SAFETY: all zeros are a valid `sigaction`, and with no new action the call only fills it in.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}
