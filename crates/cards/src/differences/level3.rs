//! What is left open in level 3 (Q.704, Q.707).

use ss7lab_sim::difference::LegalDifference;

use super::{declared, unseen};

pub(super) const DIFFERENCES: &[LegalDifference] = &[
    unseen("shares-by-high-bits", "Chooses linkset and link by the highest bits of the SLS.", "mtp3.sharing=high-bits"),
    unseen(
        "shares-by-both-ends",
        "Chooses the linkset by the highest bits of the SLS, and the link by the lowest.",
        "mtp3.sharing=split",
    ),
    unseen(
        "shares-unevenly",
        "Gives its first link four values of the SLS more than the others.",
        "mtp3.sharing=uneven",
    ),
    declared(
        "changes-over-to-one-link",
        "Moves all the traffic of a failed link to the next one.",
        "mtp3.sharing=next-link",
    ),
    unseen(
        "reshuffles-at-changeback",
        "Gives a link that comes back other values of the SLS than it had.",
        "mtp3.sharing=dealt",
    ),
    declared(
        "one-linkset-at-a-time",
        "Has no load sharing between linksets: it takes the first route that it can.",
        "mtp3.linkset-sharing=no",
    ),
    unseen(
        "manages-on-first-link",
        "Sends management messages by its first available link.",
        "mtp3.management-link=first",
    ),
    unseen(
        "manages-on-last-link",
        "Sends management messages by its last available link.",
        "mtp3.management-link=last",
    ),
    unseen(
        "answers-on-same-link",
        "Answers a request about a link by the link that it came on.",
        "mtp3.management-link=arrival",
    ),
    unseen(
        "changeback-code-0",
        "Uses the lowest changeback code that is free, from 0.",
        "mtp3.changeback-code=0 mtp3.changeback-step=0",
    ),
    unseen(
        "changeback-code-200",
        "Uses the first changeback code that is free, from 200.",
        "mtp3.changeback-code=200 mtp3.changeback-step=0",
    ),
    unseen(
        "changeback-code-255",
        "Uses changeback code 255 whenever it is free.",
        "mtp3.changeback-code=255 mtp3.changeback-step=0",
    ),
    unseen(
        "changeback-codes-fall",
        "Counts its changeback codes down from 255.",
        "mtp3.changeback-code=255 mtp3.changeback-step=255",
    ),
    unseen(
        "changeback-codes-leap",
        "Counts its changeback codes in steps of 37.",
        "mtp3.changeback-code=90 mtp3.changeback-step=37",
    ),
    unseen("eca-for-eco", "Answers ECA to an ECO for a link in service.", "mtp3.eca-for-eco=yes"),
    unseen(
        "emergency-for-first-link",
        "Aligns the first link of any linkset in emergency.",
        "mtp3.emergency=first-link",
    ),
    unseen("never-in-emergency", "Never asks for the short proving period.", "mtp3.emergency=never"),
    unseen("prompt-tra", "Ends its restart as soon as its TFPs have gone.", "mtp3.prompt-tra=yes"),
    unseen("short-test-pattern", "Tests its links with one octet of ones.", "mtp3.slt-pattern=ones mtp3.slt-length=1"),
    unseen("zero-test-pattern", "Tests its links with four octets of zeros.", "mtp3.slt-pattern=zeros"),
    unseen(
        "changing-test-pattern",
        "Tests its links with 15 octets that are never the same twice running.",
        "mtp3.slt-pattern=changing mtp3.slt-length=15",
    ),
    declared("no-periodic-link-test", "Tests a link only when it comes into service.", "mtp3.slt-periodic=no"),
    unseen("link-test-every-38s", "Tests its links every 38 s, and so about 1 s into most cards.", "mtp3.slt-t2=38s"),
    unseen("link-test-every-77s", "Tests its links every 77 s, and so about 2 s into most cards.", "mtp3.slt-t2=77s"),
    unseen(
        "link-test-soon-again",
        "Tests a link again 1 s after it comes into service, and then every 39 s.",
        "mtp3.slt-phase=1s mtp3.slt-t2=39s",
    ),
    unseen(
        "link-test-out-of-step",
        "Tests a link again 25 s after it comes into service, and then every 30 s.",
        "mtp3.slt-phase=25s mtp3.slt-t2=30s",
    ),
    declared("restart-of-1996", "Restarts as the 1996 edition of Q.704 has it.", "mtp3.edition=1996"),
    declared(
        "quick-restart-of-1996",
        "Restarts as in 1996, with each timer short.",
        "mtp3.edition=1996 mtp3.t18=12s mtp3.t19=min mtp3.t20=min mtp3.t21=min",
    ),
    declared(
        "patient-restart-of-1996",
        "Restarts as in 1996, with each timer long, and waits for every neighbour.",
        "mtp3.edition=1996 mtp3.awaits-every-tra=yes mtp3.t18=58s mtp3.t19=max mtp3.t20=max mtp3.t21=max",
    ),
    declared(
        "early-congestion",
        "Is congested with 32 MSUs waiting, until they are down to 16.",
        "mtp3.congestion-onset=32 mtp3.congestion-abatement=16",
    ),
    declared(
        "late-congestion",
        "Is congested with 1,000 MSUs waiting, until they are down to 900.",
        "mtp3.congestion-onset=1000 mtp3.congestion-abatement=900",
    ),
];
