//! Level 2 with a timer or a threshold wrong.

use ss7lab_sim::defect::Defect;

use crate::defects::settings;

pub(super) const DEFECTS: &[Defect] = &[
    settings("t1-too-short", "Waits only 20 s for the far end to finish proving.", "mtp2.t1=20s"),
    settings("t2-never-started", "Sends SIO for ever to a far end that does not answer.", "mtp2.t2=48h"),
    settings("t2-too-short", "Gives up after 2 s of SIO.", "mtp2.t2=2s"),
    settings("t3-too-long", "Waits 3 s for SIN or SIE.", "mtp2.t3=3s"),
    settings("t4n-too-short", "Proves the line for 7 s.", "mtp2.t4n=7s"),
    settings("t4e-too-long", "Proves the line for 2 s in an emergency.", "mtp2.t4e=2s"),
    settings("t5-too-long", "Sends SIB only twice a second.", "mtp2.t5=500ms"),
    settings("t6-never-started", "Waits for ever for a busy far end.", "mtp2.t6=48h"),
    settings("t7-never-started", "Waits for ever for an acknowledgement.", "mtp2.t7=48h"),
    settings("never-flushes", "Keeps its old messages after a long processor outage.", "mtp2.flush-after=48h"),
    settings(
        "accepts-overlong-units",
        "Accepts a unit with more than 272 octets of signalling information.",
        "mtp2.longest-sif=4096",
    ),
    settings(
        "suerm-never-leaks",
        "Never forgets an error, so any error rate at all fails the link in the end.",
        "mtp2.suerm-leak=1000000000",
    ),
    settings(
        "suerm-leaks-too-fast",
        "Forgets an error every 128 units, and so keeps a bad link.",
        "mtp2.suerm-leak=128",
    ),
    settings("suerm-threshold-doubled", "Fails a link at 128 errors.", "mtp2.suerm-threshold=128"),
    settings(
        "suerm-threshold-halved",
        "Fails a link at 32 errors, the figure for slow lines.",
        "mtp2.suerm-threshold=32",
    ),
    settings("aerm-too-touchy", "Abandons normal proving at three errors.", "mtp2.tin=3"),
    settings("aerm-too-lax", "Allows four errors in normal proving.", "mtp2.tin=5"),
    settings("emergency-aerm-too-lax", "Uses the normal error threshold for emergency proving.", "mtp2.tie=4"),
    settings("proves-for-ever", "Never gives up on a line that fails its proving.", "mtp2.proving-attempts=1000000"),
    settings("gives-up-proving-early", "Gives up after four spoilt proving periods.", "mtp2.proving-attempts=4"),
    settings("small-window", "Keeps only 64 MSUs for retransmission.", "mtp2.n1=64"),
    settings("ignores-n2", "Never forces a retransmission for the octets that it holds.", "mtp2.n2=1000000"),
];
