//! Stepping through a long trace, and how time and memory grow with the size of a card.

use std::convert::Infallible;
use std::hint::black_box;
use std::process::Command;
use std::time::Instant;

use ss7lab_engine::report::{self, Sheet};
use ss7lab_engine::{Session, pcapng};
use ss7lab_script::card::Card;
use ss7lab_script::run::Run;
use ss7lab_view::{Move, Options, Outcome, Verdict};

const ROUNDS: usize = 5;
const DIMENSIONS: [&str; 3] = ["links", "traffic", "script"];

fn card(body: &str) -> Card {
    ss7lab_cards::compile(&format!("card bench\nlevel 3\n{body}"), &Options::default())
        .expect("the benchmark's card is sound")
}

fn millis(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64() * 1000.0
}

/// Each move includes what the page then asks for: the frame, a screen of rows, and a row's detail.
fn stepping() {
    let mut opened = None;
    let opening = millis(|| opened = Some(Session::new(card("config B\nstart-traffic\nrepeat 2000 { wait 1s }"))));
    let mut session = opened.expect("it has just been opened");
    let (events, steps) = (session.run().variants[0].trace.len(), session.frame().steps);
    println!("A trace of {events} events in {steps} steps opens in {opening:.0} ms. The slowest of 100:");
    let to = |name, at: usize| match name {
        "jump" => Move::To(at * 761 % 1900),
        "Step" => Move::Step,
        _ => Move::Back,
    };
    for name in ["jump", "Step", "Back"] {
        let timed = |at| {
            millis(|| {
                session.go(&to(name, at));
                let focus = session.frame().focus.unwrap_or_default();
                black_box((session.rows(focus.saturating_sub(20), 40), session.detail(focus)));
            })
        };
        println!("  {name:<5} {:>6.1} ms", (1..=100).map(timed).fold(0.0, f64::max));
    }
}

/// A card whose one dimension is `scale` times the base.
fn scaled(dimension: &str, scale: usize) -> String {
    let pair = |at| format!("point A{at}\npoint B{at}\nlinkset {at} A{at} B{at} links=4\n");
    let (pairs, rate, steps) = match dimension {
        "links" => (3 * scale, 32, 1),
        "traffic" => (3, 32 * scale, 1),
        _ => (1, 1, 3000 * scale),
    };
    let network: String = (0..pairs).map(pair).collect();
    let wait = if steps == 1 { "60s" } else { "50ms" };
    format!(
        "{network}start-traffic rate={rate}\nrepeat {steps} {{\nwait {wait}\ncheck A0 restarting=no\n}}\n\
         stop-traffic\nwait 1s\ncheck traffic=intact"
    )
}

/// Linux only.
fn peak_kilobytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?.trim().trim_end_matches(" kB").parse().ok()
}

/// Prints the best time, and the memory that the run added to this process.
fn measure_here(dimension: &str, scale: usize) {
    let (text, before) = (scaled(dimension, scale), peak_kilobytes());
    let round = |_| millis(|| assert_eq!(Run::of(&card(&text)).outcome.verdict, Verdict::Pass));
    let best = (0..ROUNDS).map(round).fold(f64::INFINITY, f64::min);
    println!("{best} {}", peak_kilobytes().zip(before).map_or(f64::NAN, |(after, before)| (after - before) / 1024.0));
}

/// A process each, so that one's peak does not hide another's.
fn scaling() {
    println!("ten times the      time                           memory");
    for dimension in DIMENSIONS {
        let [[time, memory], [more_time, more_memory]] = ["1", "10"].map(|scale| {
            let output = std::env::current_exe().and_then(|this| Command::new(this).args([dimension, scale]).output());
            let said = String::from_utf8(output.expect("the benchmark can start itself").stdout).unwrap_or_default();
            let mut figures = said.split_whitespace().filter_map(|figure| figure.parse::<f64>().ok());
            [(); 2].map(|()| figures.next().expect("it prints two figures"))
        });
        println!(
            "  {dimension:<8} {time:>7.1} to {more_time:>6.1} ms ({:>4.1} times) {memory:>6.1} to \
             {more_memory:>5.1} MB ({:>4.1} times)",
            more_time / time,
            more_memory / memory
        );
    }
}

/// Cards with very many of one thing, where `#` is the size and `;` a new line. Each has its smaller size.
const SHAPES: [(&str, usize, &str); 12] = [
    ("unread", 3000, "3;repeat # {;A: MTP-TRANSFER dpc=B si=5;A: MTP-TRANSFER dpc=B si=6;A -> B DATA si=6;}"),
    ("together", 1000, "2;given in-service;B: auto-ack;A: send-msu x#;together { repeat # { A -> B MSU } }"),
    ("sends", 1000, "2;given in-service;together { repeat # { B -> A MSU } }"),
    ("quiets", 1000, "3;together { repeat # { A: MTP-TRANSFER dpc=B si=5;quiet A -> B DATA si=6 for 200s } }"),
    ("maybes", 1000, "2;given in-service;B: auto-ack;A: send-msu x#;repeat # { maybe { A -> B MSU } }"),
    ("captures", 3000, "2;given in-service;for n in 1..# { check A rtb=?value$n as reading$n }"),
    ("batches", 1000, "2;given in-service;B: auto-ack;repeat # { A: send-msu x2 every=1s };wait 100s"),
    ("toggles", 100, "3;repeat # { break 1-1;wait 1s;restore 1-1;wait 20s }"),
    (
        "dialogues",
        900,
        "tcap;set tcap.max-transactions=10000;repeat # { A: TC-INVOKE id=1 op=1 timeout=1h;A: TC-BEGIN;wait 20ms }",
    ),
    (
        "calls",
        300,
        "tup;role B stack;repeat # { A: dial 2001;wait 1s;B: answer;wait 1s;A: hang-up;B: hang-up;wait 1s }",
    ),
    ("variants", 25, "3;for n in 1..# { variant v$n { wait 1s } };repeat 100 { wait 1s }"),
    ("notes", 5000, "2;for n in 1..# { note \"$n\" }"),
];

/// What `ss7lab run` does with `--pcap` and `--report`, but for the writing.
fn as_the_command(card: &Card) -> Outcome {
    let run = Run::of(card);
    let Ok(()) = report::each_row::<Infallible>(card, &run, |row| {
        black_box(row);
        Ok(())
    });
    black_box((run.digest(), pcapng([&run]).is_ok(), Sheet::new(card, &run)));
    run.outcome
}

/// As the page opens a card and goes to its end.
fn as_the_page(card: &Card) -> Outcome {
    let mut session = Session::new(card.clone());
    session.go(&Move::Finish { breakpoints: Vec::new() });
    let frame = session.frame();
    black_box(session.rows(frame.rows.saturating_sub(40), 40));
    frame.outcome.expect("it is at the end")
}

/// The milliseconds that a text takes in each of those ways, with its checking.
fn both_ways(text: &str, verdict: Verdict, rounds: usize) -> [f64; 2] {
    let card = || ss7lab_cards::compile(text, &Options::default()).expect("the benchmark's card is sound");
    [as_the_command, as_the_page].map(|way| {
        (0..rounds).map(|_| millis(|| assert_eq!(way(&card()).verdict, verdict))).fold(f64::INFINITY, f64::min)
    })
}

fn shapes() {
    println!("ten times the                    in the command                     in the page");
    for (name, size, body) in SHAPES {
        let text = |size: usize| format!("card bench;level {body}").replace(';', "\n").replace('#', &size.to_string());
        let [small, large] = [size, size * 10].map(|size| both_ways(&text(size), Verdict::Pass, ROUNDS));
        let [command, page] = [0, 1].map(|way| {
            format!("{:>7.1} to {:>6.1} ms ({:>4.1} times)", small[way], large[way], large[way] / small[way])
        });
        println!("  {name:<9} from {size:<5} {command} {page}");
    }
    println!("to a limit");
    for (name, text) in [
        ("noise", include_str!("../tests/cost/ber-broken-23h.card")),
        ("layers", include_str!("../tests/cost/layers25.card")),
    ] {
        let [command, page] = both_ways(text, Verdict::Inconclusive, 1).map(|millis| millis / 1000.0);
        println!("  {name:<9} {command:>5.1} s in the command, {page:>5.1} s in the page");
    }
}

fn main() {
    match &std::env::args().skip(1).collect::<Vec<_>>()[..] {
        [dimension, scale] if DIMENSIONS.contains(&dimension.as_str()) => {
            measure_here(dimension, scale.parse().unwrap_or(1))
        }
        _ => {
            stepping();
            scaling();
            shapes();
        }
    }
}
