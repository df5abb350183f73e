//! `ss7lab run --device`: cards on a real line, with the operator at the terminal.

use std::time::{Duration, Instant};

use ss7lab_engine::live::worst_round_trip;
use ss7lab_script::card::Card;
use ss7lab_script::run::Run;
use ss7lab_view::Options;
use ss7lab_view::hardware::DEFAULT_LEAD_MS;
use ss7lab_wire::framing::Framing;

use crate::error::{Error, printable};
use crate::line::{FORMS, Open};
use crate::operator::{Operator, Reply};

/// How long a card runs in silence before it says what it waits for, and before it says so again.
const FIRST_PROGRESS: Duration = Duration::from_secs(3);
const LATER_PROGRESS: Duration = Duration::from_secs(10);

/// What stands for the self-test on a line of associations.
pub(crate) const PING: &str = "put half of what ping measures in the profile, as line.delay=1ms";

#[derive(clap::Args)]
#[group(id = "on-device")]
#[command(next_help_heading = "On real equipment")]
pub(crate) struct Arguments {
    #[arg(long, value_name = "POINT=LINE", help = format!("Have equipment play a point. LINE is {FORMS}"))]
    device: Option<String>,
    /// The card's link for each link of the line, as in 1-2,1-1. By default, those that it uses
    #[arg(long, value_delimiter = ',', requires = "device")]
    links: Vec<String>,
    /// How far ahead of the line the lab works, from 10 to 300. A busy computer needs more
    #[arg(long, value_name = "MS", default_value_t = DEFAULT_LEAD_MS, requires = "device")]
    lead: u32,
    /// Ask nothing. A card that needs an operator is then not applicable
    #[arg(long, requires = "device")]
    unattended: bool,
}

impl Arguments {
    /// The point and the line.
    fn parts(&self) -> Result<Option<(&str, &str)>, Error> {
        let Some(device) = &self.device else { return Ok(None) };
        let parts = device.split_once('=').filter(|(point, _)| point.chars().all(char::is_alphanumeric));
        parts.map(Some).ok_or_else(|| {
            Error::new(format!("--device needs a point and a line\n  help: as in A=stack. The line is {FORMS}"))
        })
    }

    /// Gives the point its role. A defect for it belongs to the line, and not to the card.
    pub(crate) fn cast(&self, options: &mut Options) -> Result<(), Error> {
        let Some((point, line)) = self.parts()? else { return Ok(()) };
        options.roles.push(format!("{point}=device"));
        match options.defect.take_if(|defect| own_defect(point, defect).is_some()) {
            Some(_) if line != "stack" => {
                Err(Error::new("a defect cannot be planted in a device\n  help: give --defect to `ss7lab bridge`"))
            }
            _ => Ok(()),
        }
    }
}

fn own_defect<'a>(point: &str, defect: &'a str) -> Option<&'a str> {
    defect.split_once('=').map_or(Some(defect), |(other, name)| other.eq_ignore_ascii_case(point).then_some(name))
}

/// One open line and its operator, kept from each card to the next.
pub(crate) struct Bench<'a> {
    arguments: &'a Arguments,
    open: Open,
    pub facts: Vec<(String, String)>,
    /// Why the line has gone, once it has.
    lost: Option<String>,
    operator: Operator,
}

impl<'a> Bench<'a> {
    /// `None` without `--device`.
    pub(crate) fn open(arguments: &'a Arguments, defect: Option<&str>) -> Result<Option<Self>, Error> {
        let Some((point, name)) = arguments.parts()? else { return Ok(None) };
        let open = Open::new(name, defect.and_then(|defect| own_defect(point, defect)), arguments.lead)?;
        let facts = open.test_set.facts(&open.capabilities);
        Ok(Some(Self { arguments, open, facts, lost: None, operator: Operator::default() }))
    }

    pub(crate) fn framing(&mut self) -> Framing {
        self.open.line().framing()
    }

    /// Notes on the standard error what `cards` do not know of the line, or have wrong.
    pub(crate) fn remark_on(&mut self, cards: &[Card]) {
        let (worst, address) = (worst_round_trip(&self.open.capabilities), self.open.line().address());
        let setups = cards.iter().flat_map(|card| &card.variants).map(|variant| &variant.setup);
        let sites = setups.map(|it| &it.players[it.equipment()].config.site);
        if worst > Default::default() && sites.clone().any(|site| !site.is_delay_known) {
            let plug = "fit a loop plug, run `ss7lab self-test LINE --profile FILE`, and give that profile here";
            eprintln!(
                "note: this line's delay is not known, so up to {worst} there and back is allowed for\n  help: {}",
                if address.is_some() { PING } else { plug }
            );
        }
        if let Some(own) = address.map(ToString::to_string)
            && let Some(stated) = sites.filter_map(|site| site.address.as_ref()).find(|stated| **stated != own)
        {
            eprintln!("note: the profile is for {stated}, but this line is {own}, and that is where the lab goes");
        }
    }

    /// `place` is as ` (card 2 of 9)`.
    pub(crate) fn run(&mut self, card: &Card, place: &str) -> Run {
        let Open { test_set, capabilities, .. } = &mut self.open;
        test_set.start(card.clone(), capabilities, !self.arguments.unattended, self.arguments.links.clone());
        let mut next_progress = Instant::now() + FIRST_PROGRESS;
        loop {
            let test_set = &mut self.open.test_set;
            if let Some(why) = &self.lost {
                test_set.give_up(&format!("the line was lost: {why}"));
            }
            test_set.take_alarm_news().iter().for_each(|news| eprintln!("{}: {news}", printable(&card.heading.id)));
            if let Some((_, run)) = test_set.take_finished() {
                return run;
            }
            if let Some(prompt) = test_set.prompt() {
                next_progress = Instant::now() + FIRST_PROGRESS;
                match self.operator.attend(&card.heading, &prompt) {
                    Reply::Answer(yes) => test_set.answer(prompt.ticket, yes),
                    Reply::Gone => test_set.give_up("there is no operator to answer. With --unattended, none is asked"),
                    Reply::None => {}
                }
            } else if let Some((step, seconds)) =
                (Instant::now() >= next_progress).then(|| test_set.activity()).flatten()
            {
                next_progress = Instant::now() + LATER_PROGRESS;
                eprintln!("{}", printable(&format!("{}{place}, at {seconds:.0} s. {step}", card.heading.id)));
            }
            self.lost = self.open.poll().err();
        }
    }
}
