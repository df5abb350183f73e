//! The state diagrams: where each state is drawn, and what leads from one to another.

mod m2pa;

/// One diagram, apart from any run.
pub struct Plan {
    pub title: &'static str,
    /// The reading of a point that says which state it is in. A level without it has no such diagram.
    pub reading: &'static str,
    pub states: &'static [State],
    /// From, to, and the cause.
    pub transitions: &'static [(usize, usize, &'static str)],
}

/// Its centre is given in a picture 280 units wide. Its box is 74 by 30.
pub struct State {
    pub name: &'static str,
    /// The values of the reading that mean this state. With none, it stands for all the rest.
    values: &'static [&'static str],
    pub x: f64,
    pub y: f64,
}

impl Plan {
    /// The place in `states` of the one that this value of the reading means. `None` if none names it and none stands
    /// for the rest.
    pub fn state_of(&self, value: &str) -> Option<usize> {
        let named = self.states.iter().position(|state| state.values.contains(&value));
        named.or(self.states.iter().position(|state| state.values.is_empty()))
    }
}

const fn state(name: &'static str, values: &'static [&'static str], x: f64, y: f64) -> State {
    State { name, values, x, y }
}

const LINK_STATES: &[State] = &[
    state("power off", &["power-off"], 40.0, 18.0),
    state("out of service", &["out-of-service"], 40.0, 96.0),
    state("initial alignment", &["not-aligned", "aligned", "proving"], 136.0, 18.0),
    state("aligned not ready", &["aligned-not-ready"], 240.0, 54.0),
    state("aligned ready", &["aligned-ready"], 240.0, 118.0),
    state("processor outage", &["processor-outage"], 96.0, 180.0),
    state("in service", &["in-service"], 216.0, 180.0),
];

const ALIGNMENT_STATES: &[State] = &[
    state("idle", &[], 70.0, 18.0),
    state("not aligned", &["not-aligned"], 210.0, 18.0),
    state("aligned", &["aligned"], 210.0, 80.0),
    state("proving", &["proving"], 70.0, 80.0),
];

/// Those from which a point of this level shows the ones whose reading it has.
pub fn of_level(name: &str) -> &'static [Plan] {
    if name == "m2pa" { m2pa::DIAGRAMS } else { DIAGRAMS }
}

/// Those of every level but M2PA, which has level 2's states and other causes.
pub static DIAGRAMS: &[Plan] = &[
    Plan {
        title: "Link state",
        reading: "state",
        states: LINK_STATES,
        transitions: &[
            (0, 1, "the power is switched on"),
            (1, 2, "level 3 orders a start"),
            (2, 1, "alignment is not possible, or level 3 orders a stop"),
            (2, 3, "proving ends during a local processor outage"),
            (2, 4, "proving ends"),
            (3, 1, "T1 runs out, the link fails, or level 3 orders a stop"),
            (3, 4, "the local processor outage ends"),
            (3, 5, "a FISU, an MSU or SIPO comes"),
            (4, 1, "T1 runs out, the link fails, or level 3 orders a stop"),
            (4, 3, "a local processor outage begins"),
            (4, 5, "SIPO comes"),
            (4, 6, "a FISU or an MSU comes"),
            (5, 1, "the link fails, or level 3 orders a stop"),
            (5, 6, "neither end has an outage any longer"),
            (6, 1, "the link fails, or level 3 orders a stop"),
            (6, 5, "SIPO comes, or a local processor outage begins"),
        ],
    },
    Plan {
        title: "Alignment",
        reading: "state",
        states: ALIGNMENT_STATES,
        transitions: &[
            (0, 1, "level 3 orders a start"),
            (1, 0, "T2 runs out, or level 3 orders a stop"),
            (1, 2, "SIO, SIN or SIE comes"),
            (2, 0, "T3 runs out, SIOS comes, or level 3 orders a stop"),
            (2, 3, "SIN or SIE comes"),
            (3, 0, "T4 runs out and the line is proved, or the attempt is given up"),
            (3, 2, "SIO comes"),
        ],
    },
    Plan {
        title: "Transaction",
        reading: "transaction",
        states: &[
            state("idle", &["idle"], 140.0, 18.0),
            state("init sent", &["init-sent"], 42.0, 66.0),
            state("init received", &["init-received"], 238.0, 66.0),
            state("active", &["active"], 140.0, 114.0),
        ],
        transitions: &[
            (0, 1, "the user has a BEGIN sent"),
            (0, 2, "a BEGIN comes"),
            (1, 0, "an END or an ABORT comes, the user gives up, or no answer comes in time"),
            (1, 3, "a CONTINUE comes"),
            (2, 0, "the user ends or aborts the dialogue"),
            (2, 3, "the user has a CONTINUE sent"),
            (3, 0, "either end ends or aborts the dialogue, or it is silent for too long"),
        ],
    },
    Plan {
        title: "Invocation",
        reading: "invocation",
        states: &[
            state("idle", &["idle"], 42.0, 72.0),
            state("operation pending", &["operation-pending"], 128.0, 18.0),
            state("operation sent", &["operation-sent"], 238.0, 50.0),
            state("wait for reject", &["wait-for-reject"], 232.0, 122.0),
            state("reject pending", &["reject-pending"], 112.0, 136.0),
        ],
        transitions: &[
            (0, 1, "the user gives TC-INVOKE"),
            (1, 0, "the user cancels, or the dialogue ends first"),
            (1, 2, "a message takes the Invoke away"),
            (2, 0, "the timer runs out, the user cancels, there is a Reject, or the dialogue ends"),
            (2, 3, "the last result or an error comes"),
            (2, 4, "the user rejects a part of the result"),
            (3, 0, "the time for rejecting runs out, or the dialogue ends"),
            (3, 4, "the user rejects the reply"),
            (4, 0, "the Reject is sent, or the dialogue ends"),
        ],
    },
    Plan {
        title: "ASP state",
        reading: "first-asp",
        states: &[
            state("down", &["down"], 140.0, 18.0),
            state("inactive", &["inactive"], 48.0, 88.0),
            state("active", &["active"], 232.0, 88.0),
        ],
        transitions: &[
            (0, 1, "ASPUP is acknowledged"),
            (1, 0, "ASPDN is acknowledged, or the association is lost or restarts"),
            (1, 2, "ASPAC is acknowledged"),
            (2, 0, "ASPDN is acknowledged, or the association is lost or restarts"),
            (2, 1, "ASPIA or another ASPUP is acknowledged, or another ASP overrides it"),
        ],
    },
    Plan {
        title: "AS state",
        reading: "first-as",
        states: &[
            state("down", &["down"], 60.0, 98.0),
            state("inactive", &["inactive"], 60.0, 18.0),
            state("active", &["active"], 220.0, 18.0),
            state("pending", &["pending"], 220.0, 98.0),
        ],
        transitions: &[
            (0, 1, "one of its ASPs comes up"),
            (1, 0, "the last of its ASPs goes down"),
            (1, 2, "enough of its ASPs go active"),
            (2, 3, "its last active ASP goes inactive or down"),
            (3, 0, "T(r) runs out with no ASP up"),
            (3, 1, "T(r) runs out with an ASP up, but none active"),
            (3, 2, "an ASP goes active"),
        ],
    },
];
