//! What is on a model's line, a bit at a time: the lab's stack, or a loop plug.

use std::collections::VecDeque;

use ss7lab_bridge::{Event, Line, Request, Signal};
use ss7lab_engine::live::FarStack;
use ss7lab_wire::time::{Duration, Time};

use crate::hdlc::{self, Deframer, Found};

/// The far end of a 64 kbit/s line. Its only clock is the count of bits that it has been given.
pub struct Equipment {
    stack: FarStack,
    pub is_looped: bool,
    /// Flags after each fill unit. With none, the line is full of units.
    pub padding: usize,
    bits: u64,
    deframer: Deframer,
    signals: VecDeque<Signal>,
    lasting: Signal,
    flags_owed: usize,
    unsent: VecDeque<bool>,
    answers: VecDeque<Result<String, String>>,
}

impl Equipment {
    /// Fails if the stack will not take the defect of that name.
    pub fn new(defect: Option<String>) -> Result<Self, String> {
        Ok(Self {
            stack: FarStack::new(defect, Vec::new())?,
            is_looped: false,
            padding: 0,
            bits: 0,
            deframer: Deframer::default(),
            signals: VecDeque::new(),
            lasting: Signal::Ones,
            flags_owed: 0,
            unsent: VecDeque::new(),
            answers: VecDeque::new(),
        })
    }

    /// Does as an operator is asked: an order, or `read` and the name of a reading.
    pub fn operate(&mut self, words: &str) {
        let request = match words.strip_prefix("read ") {
            Some(name) => Request::Read { ticket: 0, text: name.into() },
            None => Request::Order { ticket: 0, text: words.into() },
        };
        self.stack.request(self.now(), request);
    }

    /// The next answer to [`Self::operate`]. It comes only once the line has been clocked on.
    pub fn poll_answer(&mut self) -> Option<Result<String, String>> {
        self.answers.pop_front()
    }

    /// One bit time: takes a bit from the line, and gives one back.
    pub fn clock(&mut self, bit: bool) -> bool {
        self.bits += 1;
        let signal = self.deframer.take(bit).map(|found| match found {
            Found::Frame(frame) => Signal::Unit(frame.into()),
            Found::Abort => Signal::Ones,
        });
        if let Some(signal) = signal {
            self.stack.request(self.now(), Request::Signal { link: 0, signal });
        }
        if self.unsent.is_empty() {
            self.refill();
        }
        let own = self.unsent.pop_front().unwrap_or(true);
        if self.is_looped { bit } else { own }
    }

    fn now(&self) -> Time {
        Time::START + Duration::from_secs(1) / 64_000 * self.bits
    }

    fn refill(&mut self) {
        self.stack.advance(self.now());
        while let Some((_, event)) = self.stack.poll_event() {
            match event {
                Event::Signal { signal, .. } => self.signals.push_back(signal),
                Event::Answer { answer, .. } => self.answers.push_back(answer),
                _ => {}
            }
        }
        let news = self.signals.pop_front();
        if self.lasting == Signal::Ones && news.as_ref().is_some_and(|news| *news != Signal::Ones) {
            hdlc::stuff(&[], &mut self.unsent);
        }
        if news.is_none() && self.flags_owed > 0 {
            self.flags_owed -= 1;
            return hdlc::stuff(&[], &mut self.unsent);
        }
        let signal = news.unwrap_or_else(|| self.lasting.clone());
        (self.lasting, self.flags_owed) =
            (signal.sequel(), if let Signal::Fill(_) = signal { self.padding } else { 0 });
        match signal {
            Signal::Ones => self.unsent.extend([true; 8]),
            other => hdlc::stuff(other.frame().map_or(&[], |frame| frame), &mut self.unsent),
        }
    }
}
