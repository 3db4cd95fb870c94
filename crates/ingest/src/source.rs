//! Where a file's bytes come from. A long file is read in parts, and more than once.

use std::fs::File;
use std::io::{BufReader, Cursor, Read, Seek};
use std::path::Path;

use zip::ZipArchive;

use crate::Error;
use crate::error::quoted;

/// The largest table or peak file read.
const MAX_FILE_BYTES: u64 = 1 << 30;

#[derive(Clone, Copy)]
pub(crate) enum Bytes<'a> {
    OnDisk,
    InMemory(&'a [u8]),
    /// The file of this number in a zip.
    Zipped(&'a Source<'a>, usize),
}

#[derive(Clone, Copy)]
pub(crate) struct Source<'a> {
    /// For a zipped file, the zip's path and then its own.
    pub(crate) path: &'a Path,
    pub(crate) bytes: Bytes<'a>,
}

pub(crate) trait Seekable: Read + Seek {}
impl<T: Read + Seek> Seekable for T {}

impl<'a> Source<'a> {
    pub(crate) fn on_disk(path: &'a Path) -> Self {
        Self { path, bytes: Bytes::OnDisk }
    }

    pub(crate) fn in_memory(path: &'a Path, bytes: &'a [u8]) -> Self {
        Self { path, bytes: Bytes::InMemory(bytes) }
    }

    /// Gives `work` the file from its start.
    pub(crate) fn open<T>(
        &self,
        work: impl FnOnce(&mut dyn Read) -> Result<T, Error>,
    ) -> Result<T, Error> {
        match self.bytes {
            Bytes::InMemory(mut bytes) => work(&mut bytes),
            Bytes::OnDisk => {
                let mut file = File::open(self.path).map_err(|cause| self.unreadable(&cause))?;
                self.check_size(file.metadata().map_or(0, |about| about.len()))?;
                work(&mut file)
            }
            Bytes::Zipped(zip, number) => {
                let mut archive = zip.archive()?;
                let mut part = archive.by_index(number).map_err(|cause| self.damaged(&cause))?;
                self.check_size(part.size())?;
                work(&mut part)
            }
        }
    }

    /// Up to `length` bytes.
    pub(crate) fn start(&self, length: u64) -> Result<Vec<u8>, Error> {
        self.open(|reader| {
            let mut bytes = Vec::new();
            reader.take(length).read_to_end(&mut bytes).map_err(|cause| self.unreadable(&cause))?;
            Ok(bytes)
        })
    }

    pub(crate) fn whole(&self) -> Result<Vec<u8>, Error> {
        let bytes = self.start(MAX_FILE_BYTES + 1)?;
        self.check_size(bytes.len() as u64)?;
        Ok(bytes)
    }

    pub(crate) fn archive(&self) -> Result<ZipArchive<Box<dyn Seekable + 'a>>, Error> {
        let reader: Box<dyn Seekable> = match self.bytes {
            Bytes::OnDisk => {
                let file = File::open(self.path).map_err(|cause| self.unreadable(&cause))?;
                Box::new(BufReader::new(file))
            }
            Bytes::InMemory(bytes) => Box::new(Cursor::new(bytes)),
            Bytes::Zipped(..) => Box::new(Cursor::new(self.whole()?)),
        };
        ZipArchive::new(reader).map_err(|cause| self.damaged(&cause))
    }

    pub(crate) fn check_size(&self, bytes: u64) -> Result<(), Error> {
        if bytes > MAX_FILE_BYTES {
            let problem =
                "the file is larger than 1 GiB; keep only the columns and stations needed";
            return Err(Error::new(self.path.display(), problem));
        }
        Ok(())
    }

    pub(crate) fn damaged(&self, cause: &dyn std::fmt::Display) -> Error {
        let problem = format!("cannot be unpacked ({cause}); unzip it, and give its files");
        Error::new(self.path.display(), problem)
    }

    pub(crate) fn unreadable(&self, cause: &std::io::Error) -> Error {
        let path = self.path;
        if cause.kind() != std::io::ErrorKind::NotFound {
            return Error::new(path.display(), format!("cannot be read: {cause}"));
        }
        let folder = path.parent().filter(|folder| folder.is_dir()).unwrap_or(Path::new("."));
        let mut names = Vec::new();
        for entry in std::fs::read_dir(folder).into_iter().flatten().flatten() {
            names.push(entry.file_name().to_string_lossy().into_owned());
        }
        let typed = path.file_name().unwrap_or_default().to_string_lossy();
        let problem = match skewmap_text::closest(&typed, names.iter().map(String::as_str)) {
            Some(name) => format!("no such file; did you mean {}?", quoted(name)),
            None => "no such file; check the path".to_owned(),
        };
        Error::new(path.display(), problem)
    }
}
