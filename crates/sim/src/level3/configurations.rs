//! The four test configurations of Q.782 §3.
//!
//! The Recommendation's figures are lost from our copy. The ends of each linkset and the number of
//! its links are inferred from its routing tables and from the cards.

pub(super) struct Configuration {
    pub name: &'static str,
    /// A letter each, A first.
    pub points: &'static str,
    pub stps: &'static str,
    /// From left to right.
    pub order: &'static str,
    /// The ends and the number of links of linksets 1, 2 and so on.
    pub linksets: &'static [(&'static str, u64)],
    /// A point and a destination, then the normal linksets and each alternative.
    pub routes: &'static [&'static str],
    /// An origin and a destination each.
    pub flows: &'static str,
}

#[rustfmt::skip]
pub(super) const CONFIGURATIONS: [Configuration; 4] = [
    Configuration {
        name: "A",
        points: "ABC",
        stps: "B",
        order: "ABC",
        linksets: &[("AB", 4), ("BC", 1)],
        routes: &["AC 1", "CA 2"],
        flows: "AB BA AC CA",
    },
    Configuration {
        name: "B",
        points: "ABCDE",
        stps: "BC",
        order: "ABCDE",
        linksets: &[("AD", 2), ("AB", 2), ("AC", 2), ("BC", 1), ("BD", 1), ("BE", 1), ("CE", 1), ("CD", 1)],
        routes: &[
            "AB 2 3", "AC 3 2", "AD 1+2+3", "AE 2+3",
            "BA 2 4", "BD 5 4", "BE 6 4",
            "CA 3 4", "CD 8 4", "CE 7 4",
            "DA 1 5 8", "DB 5 8", "DC 8 5", "DE 5 8",
            "EA 7 6", "EB 6 7", "EC 7 6", "ED 7 6",
        ],
        flows: "AD DA AE EA",
    },
    Configuration {
        name: "C",
        points: "ABC",
        stps: "A",
        order: "BAC",
        linksets: &[("AB", 2), ("AC", 1)],
        routes: &["BC 1", "CB 2"],
        flows: "BC CB",
    },
    Configuration {
        name: "D",
        points: "ABCDEF",
        stps: "ABC",
        order: "FABCDE",
        linksets: &[("AB", 1), ("AC", 1), ("AF", 1), ("BC", 1), ("BD", 1), ("BE", 1), ("CE", 1), ("CD", 1)],
        routes: &[
            "AB 1 2", "AC 2 1", "AD 1 2", "AE 1+2",
            "BA 1 4", "BD 5 4", "BE 6 4", "BF 1",
            "CA 2 4", "CD 8 4", "CE 7 4", "CF 2",
            "DA 5 8", "DB 5 8", "DC 8 5", "DE 5 8", "DF 5 8",
            "EA 7 6", "EB 6 7", "EC 7 6", "ED 7 6", "EF 7 6",
            "FB 3", "FC 3", "FD 3", "FE 3",
        ],
        flows: "FD DF FE EF AD AE AF",
    },
];
