//! What is left open in M3UA (RFC 4666).

use ss7lab_sim::difference::LegalDifference;

use super::{declared, unseen};

pub(super) const DIFFERENCES: &[LegalDifference] = &[
    declared("m3ua-routing-context", "Has a routing context, with its top bit set.", "m3ua.rc=4000000000"),
    declared("m3ua-asp-identifier", "Gives an identifier in its ASPUP.", "m3ua.asp-id=77"),
    declared(
        "m3ua-network-appearance",
        "Has a network appearance in its DATA and its network management.",
        "m3ua.na=9",
    ),
    declared("m3ua-override-mode", "Has override for its traffic mode, as osmo-stp does.", "m3ua.mode=override"),
    declared("m3ua-double-exchange", "As an IPSP, makes its own request for each direction.", "m3ua.exchange=double"),
    declared("m3ua-registers", "Registers its key before it goes active.", "m3ua.registers=yes"),
    declared("m3ua-no-registration", "Lets no ASP register a key.", "m3ua.rkm=no"),
    declared("m3ua-one-data-stream", "Sends all its DATA on stream 1, as osmo-stp does.", "m3ua.streams=2"),
    declared("m3ua-many-streams", "Has a stream for each SLS.", "m3ua.streams=17"),
    declared("m3ua-short-timers", "Has 1 s for T(ack) and for T(r).", "m3ua.tack=1s m3ua.tr=1s"),
    declared("m3ua-long-timers", "Has 4 s for T(ack) and 8 s for T(r).", "m3ua.tack=4s m3ua.tr=8s"),
    declared("m3ua-heartbeats", "Sends a heartbeat every 3 s.", "m3ua.tbeat=3s"),
    unseen("m3ua-audits", "Audits destinations in trouble every 3 s.", "m3ua.taudit=3s"),
    unseen("m3ua-no-resending", "Leaves it to its management to repeat a request.", "m3ua.resends=no"),
    unseen(
        "m3ua-no-recovery",
        "Stays where an acknowledgement that it did not ask for has put it.",
        "m3ua.recovers=no",
    ),
    unseen(
        "m3ua-discards-unexpected",
        "Discards in silence a message that its state does not allow.",
        "m3ua.err-unexpected=no",
    ),
    unseen("m3ua-rejects-idle-data", "Answers DATA from an inactive ASP with an error.", "m3ua.err-data=yes"),
    unseen(
        "m3ua-error-first",
        "Sends the ERR for an active ASP's ASPUP before the acknowledgement, as osmo-stp does.",
        "m3ua.err-first=yes",
    ),
    unseen(
        "m3ua-other-error-codes",
        "Takes the codes for an ASPAC with no AS from §4.3.4.3 of the RFC, and not §3.8.1.",
        "m3ua.unknown-rc=no-as m3ua.no-key=invalid-rc",
    ),
    unseen("m3ua-ignores-parameters", "Ignores any parameter that it does not expect.", "m3ua.rejects=none"),
    unseen(
        "m3ua-rejects-parameters",
        "Refuses a message with a parameter that it does not know.",
        "m3ua.rejects=unknown",
    ),
    unseen("m3ua-any-stream", "Takes management messages on any stream.", "m3ua.strict-streams=no"),
    unseen("m3ua-control-on-stream-1", "Sends on stream 1 whatever need not go on stream 0.", "m3ua.control-stream=1"),
    unseen("m3ua-no-diagnostic", "Quotes the offending message only where it must.", "m3ua.diagnostic=no"),
    unseen("m3ua-info-strings", "Adds an INFO string wherever it may, as osmo-stp does to a DAVA.", "m3ua.info=yes"),
    unseen(
        "m3ua-omits-context",
        "Leaves the routing context out wherever it may, as osmo-stp does in ASPIA-ACK.",
        "m3ua.names-rc=no",
    ),
    unseen("m3ua-omits-mode", "Leaves the traffic mode out of its ASPAC.", "m3ua.names-mode=no"),
    unseen(
        "m3ua-context-last",
        "Puts the routing context after the protocol data, as osmo-stp does.",
        "m3ua.rc-last=yes",
    ),
    unseen(
        "m3ua-split-answers",
        "Answers each context or key of a request in a message of its own.",
        "m3ua.split-acks=yes",
    ),
    unseen(
        "m3ua-few-notifications",
        "Sends only the notifications that it must.",
        "m3ua.notify-up=no m3ua.notify-failure=no m3ua.notify-insufficient=no",
    ),
    unseen(
        "m3ua-tells-before-ack",
        "Tells an ASP of destinations in trouble before it acknowledges the ASPAC.",
        "m3ua.tells-new=before",
    ),
    unseen(
        "m3ua-tells-nothing-new",
        "Leaves a newly active ASP to find out which destinations are in trouble.",
        "m3ua.tells-new=never",
    ),
    unseen("m3ua-duna-for-all-data", "Answers every DATA for an unavailable destination with a DUNA.", "m3ua.tduna=0s"),
    unseen("m3ua-no-drst", "Reports a restricted destination as available.", "m3ua.drst=no"),
    unseen(
        "m3ua-scon-in-every-audit",
        "Gives the congestion level in every answer to an audit, even if it is 0.",
        "m3ua.audit-scon=always",
    ),
    unseen("m3ua-no-scon-in-audit", "Keeps no congestion status to answer an audit with.", "m3ua.audit-scon=never"),
    unseen("m3ua-audits-known-points", "Refuses an audit of a point that it does not know.", "m3ua.audit=known"),
    unseen(
        "m3ua-shares-by-high-bits",
        "Chooses among loadsharing ASPs by the high bits of the SLS.",
        "m3ua.sharing=high-bits",
    ),
    unseen("m3ua-round-robin", "Gives loadsharing ASPs a message each in turn.", "m3ua.sharing=round-robin"),
    unseen(
        "m3ua-keeps-keys",
        "Keeps a registered key after its last ASP has left, and numbers keys from 1.",
        "m3ua.keeps-keys=yes m3ua.first-rc=1",
    ),
    unseen("m3ua-no-key-change", "Refuses to change a key that is registered.", "m3ua.key-change=no"),
];
