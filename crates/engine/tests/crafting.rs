//! Building on the ladder and free play, through the engine's requests.

use ss7lab_engine::Engine;
use ss7lab_view::craft::{Change, Craft, Crafted, Picks};
use ss7lab_view::school::{Answer, Feedback, Play, Query};
use ss7lab_view::{Answers, Move, Options, Request, Response, Verdict};

struct Author {
    engine: Engine,
    text: String,
    options: Options,
}

impl Author {
    fn new(level: &str) -> Self {
        Self::with(&format!("card t \"T\"\nlevel {level}\n"))
    }

    fn with(text: &str) -> Self {
        Self {
            engine: Engine::default(),
            text: ss7lab_cards::find(text).unwrap_or(text).into(),
            options: Options::default(),
        }
    }

    fn take(&mut self, craft: Craft) -> Result<Crafted, String> {
        match self.engine.handle(Request::Craft(craft)) {
            Response::Crafted(crafted) => {
                (self.text, self.options) = (crafted.text.clone(), crafted.options.clone());
                Ok(*crafted)
            }
            Response::Refused(why) => Err(why),
            other => panic!("{other:?}"),
        }
    }

    fn change(&mut self, change: Change) -> Result<Crafted, String> {
        self.take(Craft::Change { text: self.text.clone(), options: self.options.clone(), change })
    }

    fn add(&mut self, lines: &[&str]) -> &mut Self {
        lines.iter().for_each(|&line| drop(self.change(Change::Add { after: None, line: line.into() }).unwrap()));
        self
    }

    fn picks(&mut self, from: &str, to: &str) -> Vec<Picks> {
        let (text, options) = (self.text.clone(), self.options.clone());
        match self.engine.handle(Request::Craft(Craft::Picks {
            text,
            options,
            after: None,
            from: from.into(),
            to: to.into(),
        })) {
            Response::Picks(picks) => picks,
            other => panic!("{other:?}"),
        }
    }

    fn likely(&mut self, from: &str, to: &str) -> Vec<String> {
        self.picks(from, to).into_iter().flat_map(|group| group.likely).map(|pick| pick.label).collect()
    }

    /// The lines after `card` and `level`.
    fn body(&self) -> Vec<&str> {
        self.text.lines().skip(2).filter(|line| !line.is_empty()).collect()
    }

    fn verdict(&self) -> Verdict {
        ss7lab_script::run::Run::of(&ss7lab_cards::compile(&self.text, &self.options).unwrap()).outcome.verdict
    }

    /// Returns how many steps there are.
    fn open(&mut self, to: Move) -> usize {
        self.engine.handle(Request::Open { text: self.text.clone(), options: self.options.clone() });
        let Response::Frame(frame) = self.engine.handle(Request::Move(to)) else { panic!("{}", self.text) };
        frame.steps
    }

    fn take_over(&mut self, plays_try: bool) -> Result<Crafted, String> {
        self.take(Craft::TakeOver { options: self.options.clone(), plays_try })
    }

    fn play(&mut self, message: &str) -> (Feedback, usize) {
        let Response::School(Answer::Hand(hand)) =
            self.engine.handle(Request::School(Query::Hand(Play::Send(message.into()))))
        else {
            panic!()
        };
        (hand.feedback.unwrap(), hand.mistakes)
    }

    fn draft(&mut self, answers: Answers) -> ss7lab_view::Draft {
        let Response::Draft(draft) =
            self.engine.handle(Request::Draft { text: self.text.clone(), options: Options::default(), answers })
        else {
            panic!()
        };
        *draft
    }
}

#[test]
fn the_stacks_answers_are_written_after_each_line() {
    let mut author = Author::new("2");
    author.add(&["A: start", "B -> A SIO", "B -> A SIN"]);
    assert_eq!(author.change(Change::RunTimer).unwrap().remark.unwrap(), "A's T4 has run out (proving period).");
    let fisu = "A -> B FISU bsn=127 bib=1 fsn=127 fib=1  after 7.39s..9.03s";
    assert_eq!(author.body(), ["A: start", "A -> B SIO", "B -> A SIO", "A -> B SIN", "B -> A SIN", fisu]);
    assert_eq!(author.verdict(), Verdict::Pass);
    author.options.settings.push("A.mtp2.t4n=5s".into());
    assert_eq!(author.verdict(), Verdict::Fail);
}

#[test]
fn sending_from_a_stack_makes_it_a_script_and_the_card_says_so() {
    let mut author = Author::new("2");
    author.add(&["A -> B SIO"]);
    assert_eq!(author.body(), ["role A script", "role B stack", "A -> B SIO"]);
    author.add(&["B -> A SIO", "A -> B SIN"]);
    assert_eq!(author.body(), ["role A script", "A -> B SIO", "B -> A SIO", "A -> B SIN"]);
    assert_eq!(author.verdict(), Verdict::Pass);
}

#[test]
fn a_query_and_its_result_are_among_the_likely_picks() {
    let mut author = Author::new("tcap");
    assert!(author.likely("A", "B").contains(&"BEGIN + invoke".into()));
    author.add(&["A: TC-INVOKE", "A: TC-BEGIN"]);
    assert!(author.likely("B", "A").contains(&"END + result-l".into()), "{:?}", author.likely("B", "A"));
    author.add(&["B -> A END + result-l"]);
    assert_eq!(
        author.body()[2..],
        [
            "A -> B BEGIN + invoke id=1 op=1",
            "B -> A END + result-l",
            "A reports TC-END components=yes",
            "A reports TC-RESULT-L id=1"
        ]
    );
}

#[test]
fn every_pick_of_every_level_leaves_a_card_that_passes_or_asks_for_its_fields() {
    for level in ss7lab_sim::LEVELS {
        for (from, to) in [("A", "B"), ("B", "A")] {
            let picks =
                Author::new(level.name()).picks(from, to).into_iter().flat_map(|it| [it.likely, it.others].concat());
            for pick in picks {
                let mut author = Author::new(level.name());
                match author.change(Change::Add { after: None, line: pick.line.clone() }) {
                    Ok(crafted) => assert!(crafted.form.is_some() || crafted.line.is_some(), "{}", pick.line),
                    Err(why) => assert!(pick.line.contains(':'), "{}: {why}", pick.line),
                }
                assert_eq!(author.verdict(), Verdict::Pass, "{}", author.text);
            }
        }
    }
}

#[test]
fn a_bit_changes_its_field_or_else_the_octets() {
    let mut author = Author::with("card t \"T\"\nlevel 2\nB -> A FISU  # mine\nA -> B SIOS\n");
    author.change(Change::Flip { line: 3, bit: 8 }).unwrap();
    assert_eq!(author.body()[0], "B -> A FISU fsn=126  # mine");
    author.change(Change::Flip { line: 3, bit: 23 }).unwrap();
    assert!(author.body()[0].contains("spare=2") || author.body()[0].contains("raw \"ff fe 80\""), "{}", author.text);
    assert!(author.change(Change::Flip { line: 4, bit: 8 }).unwrap_err().contains("Make A a script"));
    assert!(author.change(Change::Flip { line: 3, bit: 999 }).is_err() && author.change(Change::Remove(99)).is_err());
}

#[test]
fn a_bit_of_a_message_on_an_association_changes_too_unless_it_is_the_links_own() {
    // The octets that hold the low bits of the OPC, and the first of the data.
    for (carrier, opc, data) in [("m2pa", 19 * 8 + 6, 22), ("m3ua", 15 * 8, 24)] {
        let mut author = Author::with(&format!("card t\nlevel 3\nset line.carrier={carrier}\nB -> A DATA\n"));
        let mut flip =
            |bit| author.change(Change::Flip { line: 4, bit }).map(|it| it.text.lines().last().unwrap().into());
        assert!(flip(0).is_err_and(|why| why.contains(&format!("a card of level {carrier}"))));
        assert_eq!(flip(opc), Ok(String::from("B -> A DATA opc=3")));
        assert_eq!(flip(data * 8), Ok(String::from("B -> A raw \"08 01 c0 00 00 db 7a\"")));
    }
}

#[test]
fn any_bit_changes_where_the_adaptation_layer_is_under_test() {
    for (level, line) in
        [("m3ua\nconfig sgp\ngiven active", "B -> A DATA"), ("m2pa\ngiven in-service\n", "B -> A DATA")]
    {
        let text = format!("card t\nlevel {level}\n{line}\n");
        let unit = |text: &str| {
            let mut session = ss7lab_engine::Session::new(ss7lab_cards::compile(text, &Options::default()).unwrap());
            session.go(&Move::Through(5));
            let row = session.frame().row_of_line.into_iter().find(|(line, _)| *line == 5).unwrap().1;
            session.detail(row).decode.map(|it| (it.octets, it.title.split(", ").last().map(String::from))).unwrap()
        };
        let before = unit(&text);
        for bit in (0..before.0.len() * 8).step_by(7) {
            let mut wanted = before.clone();
            wanted.0[bit / 8] ^= 1 << (bit % 8);
            let changed = Author::with(&text).change(Change::Flip { line: 5, bit }).unwrap().text;
            assert_eq!(unit(&changed), wanted, "bit {bit}: {changed}");
        }
    }
}

#[test]
fn the_form_gives_back_every_library_line_that_it_reads_with_the_same_meaning() {
    let mut read = 0;
    for card in ss7lab_cards::all() {
        let (mut text, digest) = (card.text.to_owned(), |text: &str| {
            let run = ss7lab_script::run::Run::of(
                &ss7lab_cards::compile(text, &Options::default()).unwrap_or_else(|e| panic!("{e:?}\n{text}")),
            );
            (run.outcome.verdict, run.digest())
        });
        for line in (1..=card.text.lines().count() as u32).rev() {
            let Ok(Crafted { form: Some(answers), .. }) = Author::with(&text).change(Change::Read(line)) else {
                continue;
            };
            let draft = ss7lab_script::build::draft(&text, &answers);
            assert_eq!(draft.problem, None, "{} line {line}", card.id);
            (text, read) = (draft.text, read + 1);
        }
        assert_eq!(digest(&text), digest(card.text), "{text}");
    }
    assert!(read > 1000, "{read}");
}

#[test]
fn a_component_and_its_parameter_are_chosen_from_menus() {
    let answers = [
        ("from", "B"),
        ("term", "BEGIN"),
        ("part.1", "invoke"),
        ("element.1.1.tag", "[0]"),
        ("element.1.2.tag", "INTEGER"),
    ];
    let draft = Author::new("tcap").draft(answers.map(|(key, value)| (key.into(), value.into())).into());
    assert_eq!(draft.line, "B -> A BEGIN + invoke param=\"SEQUENCE { [0] digits 0800123456, INTEGER 1 }\"");
    assert_eq!(draft.remark.as_deref(), Some("The card gets through this step."));
    let is_folded = |key: &str| draft.inputs.iter().find(|it| it.key == key).unwrap().is_folded;
    assert!(is_folded("field.calling-ssn") && !is_folded("field.otid") && !is_folded("part.2"));
}

#[test]
fn roles_and_settings_move_into_the_text_unless_they_are_wrong() {
    let mut author = Author::new("2");
    author.options =
        Options { roles: vec!["B=stack".into()], settings: vec!["A.mtp2.t2=6s".into()], ..Options::default() };
    author.change(Change::KeepChoices).unwrap();
    assert_eq!((author.body(), &author.options), (vec!["role B stack", "set A mtp2.t2=6s"], &Options::default()));
    author.options.settings.push("A.mtp2.t2=soon".into());
    author.change(Change::KeepChoices).unwrap();
    assert_eq!((author.body().len(), author.options.settings.len()), (2, 1));
}

#[test]
fn any_card_can_be_taken_over_in_its_middle_and_at_its_end() {
    let mut refused = Vec::new();
    let is_tried = |(at, card): &(usize, ss7lab_cards::Entry)| !card.id.starts_with("q782/") || at % 4 == 0;
    for (_, card) in ss7lab_cards::all().into_iter().enumerate().filter(is_tried) {
        let steps = Author::with(card.text).open(Move::Restart);
        for step in [steps / 2, steps] {
            let mut author = Author::with(card.text);
            author.open(Move::To(step));
            refused.extend(author.take_over(false).err().map(|why| format!("{} at {step}: {why}", card.id)));
        }
    }
    assert_eq!(refused, [""; 0]);
}

#[test]
fn a_legal_move_is_called_legal_and_can_be_played_out_and_taken_back() {
    let mut author = Author::with("card t \"T\"\nlevel 2\nA: start\nB: start\nA -> B SIO\nB -> A SIO\nA -> B SIN\n");
    author.options.roles.push("A=hand".into());
    author.open(Move::To(usize::MAX));
    assert!(author.play("SIO").0.is_right);
    let (feedback, mistakes) = author.play("SIE");
    assert!(feedback.text.contains("SIE is legal here") && feedback.can_be_played_out && mistakes == 0, "{feedback:?}");
    let (feedback, mistakes) = author.play("MSU");
    assert!(!feedback.text.contains("legal") && mistakes == 1, "{feedback:?}");

    author.play("SIE");
    author.take_over(true).unwrap();
    assert!(author.text.contains("role B stack") && author.text.contains("A -> B SIE\n"), "{}", author.text);
    assert_eq!(author.verdict(), Verdict::Pass);
    assert!(matches!(author.engine.handle(Request::Craft(Craft::Return)), Response::Opened(..)));
    assert!(author.play("SIN").0.is_right);
}

#[test]
fn after_a_field_is_changed_the_new_answers_can_be_accepted() {
    let mut author = Author::new("tup");
    author.add(&["B -> A IAM", "B -> A CLF"]);
    author.text = author.text.replace("A IAM", "A IAM cic=5").replace("A CLF", "A CLF cic=5");
    assert_eq!(author.verdict(), Verdict::Fail);
    author.change(Change::Accept).unwrap();
    assert_eq!(author.body(), ["B -> A IAM cic=5", "A -> B ACM cic=5", "B -> A CLF cic=5", "A -> B RLG cic=5"]);
}

#[test]
fn a_point_is_given_to_a_stack_only_if_one_could_have_played_it() {
    let mut author = Author::new("2");
    author.add(&["B -> A SIB"]);
    assert!(author.change(Change::Recast("B=stack".into())).unwrap_err().contains("stays yours"));
    author.change(Change::Recast("A=script".into())).unwrap();
    assert_eq!(author.body(), ["role A script", "B -> A SIB"]);
}
