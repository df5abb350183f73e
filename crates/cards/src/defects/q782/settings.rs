//! Level 3 with a timer or a threshold wrong.

use ss7lab_sim::defect::Defect;

use crate::defects::settings;

pub(super) const DEFECTS: &[Defect] = &[
    settings("mtp3-t1-too-short", "Holds traffic for only 100 ms in a changeover without messages.", "mtp3.t1=100ms"),
    settings("mtp3-t2-too-long", "Waits 3 s for a changeover acknowledgement.", "mtp3.t2=3s"),
    settings("mtp3-t3-too-short", "Holds traffic for only 100 ms in a time-controlled diversion.", "mtp3.t3=100ms"),
    settings("mtp3-t4-too-long", "Waits 2 s before it repeats a changeback declaration.", "mtp3.t4=2s"),
    settings("mtp3-t5-too-long", "Waits 2 s for the answer to a repeated changeback declaration.", "mtp3.t5=2s"),
    settings("mtp3-t6-too-short", "Holds traffic for only 100 ms in controlled rerouting.", "mtp3.t6=100ms"),
    settings(
        "mtp3-t8-never-started",
        "Answers every message for an inaccessible destination with a TFP.",
        "mtp3.t8=0s",
    ),
    settings("mtp3-t10-too-short", "Tests a prohibited route every 10 s.", "mtp3.t10=10s"),
    settings("mtp3-t12-too-long", "Waits 2.5 s for an uninhibit acknowledgement.", "mtp3.t12=2.5s"),
    settings("mtp3-t13-too-short", "Waits only 400 ms for the far end to uninhibit.", "mtp3.t13=400ms"),
    settings("mtp3-t14-too-short", "Waits only 1 s for an inhibit acknowledgement.", "mtp3.t14=1s"),
    settings("mtp3-t18-too-short", "Gives its links only 10 s to come up in a restart.", "mtp3.t18=10s"),
    settings("mtp3-t19-too-short", "Waits only 1 s for its neighbours' TRAs in a restart.", "mtp3.t19=1s"),
    settings("mtp3-t21-too-short", "Waits only 15 s for a TRA.", "mtp3.t21=15s"),
    settings("mtp3-t22-too-short", "Tests its own inhibition of a link every minute.", "mtp3.t22=1min"),
    settings("mtp3-t23-too-long", "Tests the far end's inhibition of a link every 10 minutes.", "mtp3.t23=10min"),
    settings("link-test-too-hasty", "Waits only 2 s for a link test acknowledgement.", "mtp3.slt-t1=2s"),
    settings(
        "warns-too-seldom",
        "Sends a TFC for only one message in 16 on a congested link.",
        "mtp3.congestion-warning=16",
    ),
    settings("ignores-spare-bits", "Acts on route messages that have spare bits or a link code set.", "mtp3.strict=no"),
];
