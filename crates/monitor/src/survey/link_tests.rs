//! Q.707 §2.2: each SLTM must come back as an SLTA with the same pattern and link code.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;
use ss7lab_wire::Octets;
use ss7lab_wire::mtp3::Kind;

use super::SECOND;
use crate::capture::{Capture, Node};
use crate::findings::Mark;
use crate::message::Body;

/// The longest that timer T1 may be.
const PATIENCE: i64 = 12 * SECOND;

struct Test {
    index: usize,
    nanos: i64,
    kind: Kind,
    /// The tester, the point tested, and the link's code.
    link: (Node, Node, u8),
    pattern: Octets,
}

fn tests(capture: &Capture) -> Vec<Test> {
    let tests = capture.messages().enumerate().filter(|(_, shown)| {
        let is_repeat = [Mark::Retransmission, Mark::SctpRetransmission].iter().any(|&it| shown.entry.marks.has(it));
        matches!(shown.kind().name, "SLTM" | "SLTA") && !is_repeat
    });
    let read = |(index, shown): (usize, crate::Shown<'_>)| {
        let (message, [from, to]) = (shown.message(), shown.nodes());
        let (Body::Management(test), Some(routed)) = (message.body, message.routed) else { return None };
        let slc = routed.label.sls;
        let link = if test.kind == Kind::Sltm { (from, to, slc) } else { (to, from, slc) };
        Some(Test { index, nanos: shown.entry.nanos, kind: test.kind, link, pattern: test.pattern })
    };
    tests.filter_map(read).collect()
}

pub(super) fn check(capture: &mut Capture, journeys: &FxHashSet<[Node; 2]>) {
    let tests = tests(capture);
    let (mut senders, mut receivers, mut links) = (BTreeSet::new(), BTreeSet::new(), BTreeSet::new());
    for test in &tests {
        let (entry, (tester, tested, code)) = (capture.entries[test.index], test.link);
        senders.insert((entry.from, code));
        receivers.insert((entry.to, code));
        links.extend([(tester, tested, code)].into_iter().filter(|_| test.kind == Kind::Sltm));
    }
    // An answer would be in the capture if tests of that link pass the other way, or if it is the
    // only link and anything does.
    let would_show = |(tester, tested, code): (Node, Node, u8)| {
        let is_alone = links.range((tester, tested, 0)..=(tester, tested, u8::MAX)).count() == 1;
        let is_tested_back = senders.contains(&(tested, code)) && receivers.contains(&(tester, code));
        let is_misaddressed =
            links.len() <= 2 && (senders.contains(&(tested, code)) || receivers.contains(&(tester, code)));
        is_tested_back && journeys.contains(&[tested, tester])
            || is_misaddressed
            || is_alone && journeys.contains(&[tested, tester])
    };

    let (mut waiting, mut unanswered) = (BTreeMap::<_, Vec<&Test>>::new(), Vec::new());
    for test in &tests {
        let open = waiting.entry(test.link).or_default();
        unanswered.extend(open.extract_if(.., |it| test.nanos.saturating_sub(it.nanos) > PATIENCE));
        if test.kind == Kind::Sltm {
            // A link has one test open, or two if the first was repeated. More come only with no clock.
            open.drain(..open.len().saturating_sub(3));
            open.push(test);
            continue;
        }
        if !open.is_empty() && open.iter().all(|it| it.pattern != test.pattern) {
            capture.mark(test.index, Mark::TestFailed, || ": the pattern that came back is not the one sent".into());
        }
        open.clear();
    }
    let end = capture.last_nanos();
    unanswered.extend(waiting.into_values().flatten().filter(|it| end.saturating_sub(it.nanos) > PATIENCE));
    for test in unanswered.into_iter().filter(|it| would_show(it.link)) {
        let (tester, tested, code) = test.link;
        let [tester, tested] = [tester, tested].map(|node| capture.node_name(node));
        capture.mark(test.index, Mark::TestUnanswered, || format!(": {tester} tested link {code} to {tested}"));
    }
}
