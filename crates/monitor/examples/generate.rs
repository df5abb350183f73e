//! Writes the benchmark's capture: `generate FILE MESSAGES`.

#[path = "../tests/common/mod.rs"]
mod common;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [_, path, count] = &Vec::from_iter(std::env::args())[..] else {
        return Err("usage: generate FILE MESSAGES".into());
    };
    let packets = (0..).step_by(5).zip(common::units()).map(|(millis, (direction, frame))| (direction, millis, frame));
    Ok(std::fs::write(path, common::Format::default().pcapng(&[140, 140], packets.take(count.parse()?)))?)
}
