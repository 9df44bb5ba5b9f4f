//! Output files. Each is written whole or not at all, and never over an input or over what a descriptor has written.

use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, bail};
use same_file::Handle;

use super::console;

/// What a path leads to.
enum Target {
    StandardOutput,
    /// One that the process was started with.
    #[cfg(unix)]
    Descriptor(i32),
    /// A device or a pipe.
    Stream,
    /// Past all links. It need not exist.
    File(PathBuf),
}

fn folder(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Only for a regular file: to open a pipe would wait for its writer.
fn handle(path: &Path) -> Option<Handle> {
    if path == Path::new("-") { Handle::stdin().ok() } else { path.is_file().then(|| Handle::from_path(path).ok())? }
}

fn target(path: &Path) -> std::io::Result<Target> {
    if path == Path::new("-") || handle(path).is_some_and(|file| Some(file) == Handle::stdout().ok()) {
        return Ok(Target::StandardOutput);
    }
    let mut place = path.to_path_buf();
    for _ in 0..40 {
        #[cfg(unix)]
        if let Some(number) = place.file_name().and_then(|name| name.to_str()?.parse().ok())
            && folder(&place)
                .canonicalize()
                .is_ok_and(|folder| Some(folder) == Path::new("/dev/fd").canonicalize().ok())
        {
            return Ok(if number == 1 { Target::StandardOutput } else { Target::Descriptor(number) });
        }
        match std::fs::read_link(&place) {
            Ok(next) => place = folder(&place).join(next),
            Err(_) if place.is_dir() || place.as_os_str().to_string_lossy().ends_with('/') => {
                return Err(std::io::ErrorKind::IsADirectory.into());
            }
            Err(_) if place.exists() && !place.is_file() => return Ok(Target::Stream),
            Err(_) => return Ok(Target::File(place)),
        }
    }
    Err(std::io::Error::other("its links go round in a circle"))
}

/// The file that will take the place of `path`. It is made as any new file is, so that it has the usual permissions.
fn successor(path: &Path) -> std::io::Result<tempfile::NamedTempFile> {
    // The system would let a file be replaced that it does not let be written.
    let permissions = path.exists().then(|| File::options().append(true).open(path)?.metadata()).transpose()?;
    let file = tempfile::Builder::new().make_in(folder(path), |name| File::create_new(name));
    // The error would name the temporary file.
    let file = file.map_err(|error| std::io::Error::from(error.kind()))?;
    permissions.map_or(Ok(()), |metadata| file.as_file().set_permissions(metadata.permissions()))?;
    Ok(file)
}

/// To open it again by name would give a second position in the file, and one writer would overwrite the other.
#[cfg(unix)]
fn duplicate(descriptor: i32) -> std::io::Result<filedescriptor::FileDescriptor> {
    filedescriptor::FileDescriptor::dup(&descriptor).map_err(|_| std::io::Error::other("that descriptor is not open"))
}

/// Refuses to go on if `path` cannot be written, or is one of the input files under whatever name.
pub fn protect(path: &Path, inputs: impl IntoIterator<Item = impl AsRef<Path>>) -> anyhow::Result<()> {
    let file = handle(path).filter(|_| path != Path::new("-"));
    if file.is_some() && inputs.into_iter().any(|input| handle(input.as_ref()) == file) {
        bail!("{} is an input file, and is not overwritten: choose another name for the output", path.display());
    }
    let probe = || match target(path)? {
        Target::File(place) => successor(&place).map(drop),
        #[cfg(unix)]
        Target::Descriptor(number) => duplicate(number)?.write(&[]).map(drop),
        _ => Ok(()),
    };
    probe().with_context(|| format!("cannot write {}", path.display()))
}

pub fn write_file(path: &Path, text: &str) -> anyhow::Result<()> {
    let write = || -> anyhow::Result<()> {
        match target(path)? {
            Target::StandardOutput => console::print(text)?,
            #[cfg(unix)]
            Target::Descriptor(number) => duplicate(number)?.write_all(text.as_bytes())?,
            Target::Stream => std::fs::write(path, text)?,
            Target::File(place) => {
                let mut file = successor(&place)?;
                file.write_all(text.as_bytes())?;
                file.as_file().sync_all()?;
                file.persist(place).map_err(|error| error.error)?;
            }
        }
        Ok(())
    };
    write().with_context(|| format!("cannot write {}", path.display()))
}
