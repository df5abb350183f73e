//! Share links: the format's number, a dot, and a set as JSON, packed by zlib, in base64url.
//! The checksum of zlib tells a damaged link from a whole one.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::deflate::compress_to_vec_zlib;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};
use ss7lab_view::Set;

use crate::{VERSION, check_set, check_version, limits};

const DAMAGED: &str = "it is damaged or cut short, as can happen in mail and chat. Ask for it again, or for a file";
const TIGHTEST: u8 = 9;

/// The part of a link after `#/shared/`. Refuses a set that is empty, is over the [`limits`], or gives a point a role
/// that would reach outside the page.
pub fn write_link(set: &Set) -> Result<String, String> {
    check_set(set)?;
    let json = serde_json::to_vec(set).map_err(|error| error.to_string())?;
    if json.len() > limits::UNPACKED_LINK {
        return Err(too_large());
    }
    let link = format!("{VERSION}.{}", URL_SAFE_NO_PAD.encode(compress_to_vec_zlib(&json, TIGHTEST)));
    check_length(&link).map(|()| link)
}

/// Takes the part after `#/shared/`, and refuses what [`write_link`] would. It bears with the line breaks and the
/// closing punctuation that mail adds.
pub fn read_link(link: &str) -> Result<Set, String> {
    check_length(link)?;
    let (version, packed) = link.split_once('.').ok_or(DAMAGED)?;
    check_version(version.parse().map_err(|_| DAMAGED)?)?;
    // Mail folds long lines, and a link may take the end of its sentence with it.
    let packed = packed.replace("%20", "").replace("%0A", "").replace("%0D", "");
    let packed = URL_SAFE_NO_PAD.decode(packed.trim_end_matches(['.', ',', ')'])).map_err(|_| DAMAGED)?;
    let json =
        decompress_to_vec_zlib_with_limit(&packed, limits::UNPACKED_LINK).map_err(|error| match error.status {
            TINFLStatus::HasMoreOutput => too_large(),
            _ => DAMAGED.into(),
        })?;
    let set = serde_json::from_slice(&json).map_err(|_| DAMAGED)?;
    check_set(&set).map(|()| set)
}

fn too_large() -> String {
    format!("it is over the limit of {} MiB for a set, unpacked", limits::UNPACKED_LINK >> 20)
}

fn check_length(link: &str) -> Result<(), String> {
    match link.len() > limits::LINK_CHARACTERS {
        true => Err(format!("it is over the limit of {} characters for a link", limits::LINK_CHARACTERS)),
        false => Ok(()),
    }
}
