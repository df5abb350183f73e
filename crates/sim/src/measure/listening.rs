//! The meter as a listener on the links, where it is kept with the rest of the network's state.

use std::any::Any;

use ss7lab_wire::time::Time;

use super::{Fact, Meter};
use crate::network::{Activity, Listener, Network};
use crate::trace::Trace;

static NO_POINTS: Meter = Meter { gauges: Vec::new(), has_news: false };

impl Listener for Meter {
    fn hear(&mut self, point: usize, link: usize, now: Time, activity: Activity<'_>) {
        let fact = match activity {
            Activity::Decided(reason) => Fact::Level2 { link, reason },
            Activity::Indicated(indication) => Fact::Indication { link, indication: indication.clone() },
            Activity::BadUnit => Fact::BadUnit { link },
            Activity::Transmitted { octets, waiting } => Fact::Transmitted { link, octets: octets.clone(), waiting },
        };
        self.observe(point, now, fact);
    }

    fn boxed_clone(&self) -> Box<dyn Listener> {
        Box::new(self.clone())
    }
}

impl Network {
    /// It measures nothing until a bench has set it up.
    pub fn meter(&self) -> &Meter {
        self.listener().and_then(|listener| (listener as &dyn Any).downcast_ref()).unwrap_or(&NO_POINTS)
    }

    /// Assign a [`Meter::new`] to it, to begin measuring.
    pub fn meter_mut(&mut self) -> &mut Meter {
        self.trace_and_meter().1
    }

    /// For a caller that writes to both at once.
    pub fn trace_and_meter(&mut self) -> (&mut Trace, &mut Meter) {
        let (trace, listener) = self.trace_and_listener();
        let listener: &mut dyn Any = &mut **listener.get_or_insert_with(|| Box::new(Meter::default()));
        (trace, listener.downcast_mut().expect("only this method gives a network a listener"))
    }
}
