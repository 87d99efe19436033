//! gzip (RFC 1952).

use miniz_oxide::inflate::stream::{InflateState, inflate};
use miniz_oxide::{DataFormat, MZError, MZFlush, MZStatus};

use crate::import::error::Fault;

pub const SIGNATURE: [u8; 2] = [0x1f, 0x8b];
static CRC: crc::Crc<u32> = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC);

/// Unpacks all members of `bytes`, unless they come to more than `limit` bytes.
///
/// A first pass only measures, so that a bomb is refused without taking any memory.
pub fn unpack(bytes: &[u8], limit: usize) -> Result<Vec<u8>, Fault> {
    let mut size = 0;
    stream(bytes, false, &mut |chunk| {
        size += chunk.len();
        if size > limit {
            Err(Fault::TooLarge)
        } else {
            Ok(())
        }
    })?;
    let mut unpacked = Vec::with_capacity(size);
    stream(bytes, true, &mut |chunk| {
        unpacked.extend_from_slice(chunk);
        Ok(())
    })?;
    Ok(unpacked)
}

fn stream(
    mut bytes: &[u8],
    verify: bool,
    take: &mut dyn FnMut(&[u8]) -> Result<(), Fault>,
) -> Result<(), Fault> {
    let cut_short = || Fault::CutShort("the gzip data ends early".to_owned());
    let mut buffer = vec![0; 1 << 16];
    let mut state = InflateState::new_boxed(DataFormat::Raw);
    while bytes.starts_with(&SIGNATURE) {
        bytes = after_header(bytes).ok_or_else(cut_short)?;
        state.reset(DataFormat::Raw);
        let mut checksum = CRC.digest();
        loop {
            let step = inflate(&mut state, bytes, &mut buffer, MZFlush::None);
            bytes = &bytes[step.bytes_consumed..];
            if verify {
                checksum.update(&buffer[..step.bytes_written]);
            }
            take(&buffer[..step.bytes_written])?;
            match step.status {
                Ok(MZStatus::StreamEnd) => break,
                Ok(_) if step.bytes_consumed + step.bytes_written > 0 => {}
                Ok(_) | Err(MZError::Buf) => return Err(cut_short()),
                Err(_) => return Err(Fault::Gzip),
            }
        }
        let (trailer, rest) = bytes.split_at_checked(8).ok_or_else(cut_short)?;
        if verify && trailer[..4] != checksum.finalize().to_le_bytes() {
            return Err(Fault::Gzip);
        }
        bytes = rest;
    }
    Ok(())
}

fn after_header(bytes: &[u8]) -> Option<&[u8]> {
    const CHECKSUM: u8 = 2;
    const EXTRA: u8 = 4;
    const NAME: u8 = 8;
    const COMMENT: u8 = 16;
    let (flags, mut rest) = (*bytes.get(3)?, bytes.get(10..)?);
    if flags & EXTRA != 0 {
        let (length, after) = rest.split_first_chunk()?;
        rest = after.get(usize::from(u16::from_le_bytes(*length))..)?;
    }
    for field in [NAME, COMMENT] {
        if flags & field != 0 {
            rest = &rest[rest.iter().position(|&byte| byte == 0)? + 1..];
        }
    }
    if flags & CHECKSUM != 0 {
        rest.get(2..)
    } else {
        Some(rest)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bomb_is_refused_at_the_limit() {
        let mut bomb = vec![0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 3];
        bomb.extend(miniz_oxide::deflate::compress_to_vec(&vec![0; 1 << 20], 1));
        // It has no trailer, so only stopping early can give this fault.
        assert_eq!(unpack(&bomb, 1 << 18), Err(Fault::TooLarge));
    }
}
