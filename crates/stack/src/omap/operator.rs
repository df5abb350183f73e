//! What passes between OMAP and the point's own staff. The orders, which may also be given to
//! another point, are messages: see [`ss7lab_wire::omap::Kind`].

use ss7lab_wire::omap_forms;

omap_forms! {
    Command {
        Mrvt "mrvt" [Dest] [Trace Threshold]
            "Test every route to a destination.";
        Srvt "srvt" [Title] [TitleType Trace Threshold]
            "Test every translation of a global title.";
        Cvt "cvt" [Far Cic] []
            "Test that the two ends of a circuit agree about it.";
        Serve "serve" [Title Subsystem Primary] [Secondary TitleType]
            "Tell a destination which points serve the titles that begin with these digits.";
        TranslationMate "translation-mate" [Mate] []
            "Name the point that should make the same translations.";
        Circuit "circuit" [Far Cic] [Circuit Identity]
            "Change the exchange's data on a circuit.";
        CircuitGroup "circuit-group" [Far] [Control Blocking Transmission]
            "Change its data on the circuits to another exchange.";
        Omap "omap" [State] []
            "Make the point's OMAP busy or silent, or ready again.";
    }
}

omap_forms! {
    Report {
        MrvtDone "mrvt-done" [Dest] [Result Faults]
            "A routing test that this point began is over, or could not begin.";
        MrvtTrace "mrvt-trace" [Dest] [From Found Points]
            "What was found on one route, here or as an MRVR tells it.";
        SrvtDone "srvt-done" [Title] [Result Faults]
            "A test of a title that this point began is over, or could not begin.";
        SrvtTrace "srvt-trace" [Title] [From Found Points]
            "What was found on one route, here or as an SRVR tells it.";
        CvtDone "cvt-done" [Far] [Cic Result Circuit End Identity Differs]
            "A circuit validation test is over.";
        Answered "answered" [At] [Result Why Via Alternative Clock Delay]
            "An order has been answered, or never will be.";
        Measurement "measurement" [Item] [From About Period Clock Value]
            "A value of Q.791 has come from a controlled point.";
        Event "event" [Item] [From About Clock Recovered]
            "An event indicator has come from a controlled point.";
    }
}
