//! Unpacking gzip a part at a time, so that the caller can show progress and set a limit.

use std::io::{Cursor, Read};

use flate2::bufread::MultiGzDecoder;

/// It reads on through all the members of a file, as `gunzip` does.
pub struct Unpacker(MultiGzDecoder<Cursor<Vec<u8>>>);

/// Goes by the first three bytes: the magic number, and the deflate method.
pub fn is_gzip(file: &[u8]) -> bool {
    file.starts_with(&[0x1f, 0x8b, 8])
}

impl Unpacker {
    /// It sets no limit on what `file` unpacks to. That is for the caller of [`Self::unpack`].
    pub fn new(file: Vec<u8>) -> Self {
        Self(MultiGzDecoder::new(Cursor::new(file)))
    }

    /// How far through the packed file it is: the bytes used, and all of them.
    pub fn position(&self) -> (usize, usize) {
        (self.0.get_ref().position() as usize, self.0.get_ref().get_ref().len())
    }

    /// Appends up to `most` bytes, and says whether more may follow. After an error, all that came
    /// before it is in `out`.
    pub fn unpack(&mut self, most: usize, out: &mut Vec<u8>) -> std::io::Result<bool> {
        Ok(self.0.by_ref().take(most as u64).read_to_end(out)? == most)
    }
}
