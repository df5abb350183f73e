//! The settings that go by words.

use crate::mtp3::options::choice;

choice! {
    /// The part that a point asks to play on its associations. [`Role::between`](super::Role::between) settles it.
    Part {
        Auto "auto",
        Asp "asp",
        Sgp "sgp",
        Ipsp "ipsp",
    }
}

choice! {
    /// How many exchanges two IPSPs need (RFC 4666 §4.3).
    Exchange {
        /// One request and its acknowledgement change both directions.
        Single "single",
        /// One ASPUP serves both directions, but each needs its own ASPAC.
        Mixed "mixed",
        Double "double",
    }
}

choice! {
    /// What an ASP or an IPSP does unprompted when an association comes up.
    Start {
        Active "active",
        /// It comes up, and goes active when it is told that its AS lacks an ASP.
        Standby "standby",
        Manual "manual",
    }
}

choice! {
    /// What a gateway knows of an ASP beforehand (RFC 4666 §1.4.2.3).
    Provisioned {
        /// Its AS, with the ASP as a member.
        Member "yes",
        /// Its AS, which the ASP must register to join.
        Key "key",
        Nothing "no",
    }
}

choice! {
    /// Which routing keys an ASP may register (RFC 4666 §4.4.1).
    Registration {
        Dynamic "dynamic",
        Provisioned "provisioned",
        Unsupported "no",
    }
}

choice! {
    /// The error for an ASPAC that leads to no AS, on which RFC 4666 §3.8.1 and §4.3.4.3 differ.
    Complaint {
        InvalidContext "invalid-rc",
        NoServer "no-as",
    }
}

choice! {
    /// Which parameters draw the error "Unexpected Parameter" (RFC 4666 §3, §3.8.1).
    Rejects {
        /// Those of M3UA that do not belong in the message, or are repeated.
        Misplaced "misplaced",
        /// Those, and any whose tag is not M3UA's.
        Unknown "unknown",
        Nothing "none",
    }
}

choice! {
    /// Of which destinations a gateway answers an audit (RFC 4666 §4.5.3).
    Audit {
        /// Of all, with DUNA for one that it does not know.
        Answer "answer",
        Known "known",
        Refuse "refuse",
    }
}

choice! {
    /// When the answer to an audit has an SCON (RFC 4666 §5.4).
    AuditCongestion {
        Congested "congested",
        Always "always",
        Never "never",
    }
}

choice! {
    /// When a newly active ASP hears of the destinations that are in trouble, against its ASPAC_ACK (RFC 4666 §4.5.1).
    Briefing {
        After "after",
        Before "before",
        Never "never",
    }
}

choice! {
    /// How a gateway chooses among the active ASPs of a loadsharing AS (RFC 4666 §4.1.1).
    Sharing {
        Sls "sls",
        HighBits "high-bits",
        /// It keeps no order among the messages of one SLS.
        RoundRobin "round-robin",
    }
}
