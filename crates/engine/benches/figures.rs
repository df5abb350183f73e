//! Stepping through a long trace, and how time and memory grow with the size of a card.

use std::process::Command;
use std::time::Instant;

use ss7lab_engine::Session;
use ss7lab_script::card::Card;
use ss7lab_script::run::Run;
use ss7lab_view::{Move, Options, Verdict};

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
                std::hint::black_box((session.rows(focus.saturating_sub(20), 40), session.detail(focus)));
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

fn main() {
    match &std::env::args().skip(1).collect::<Vec<_>>()[..] {
        [dimension, scale] if DIMENSIONS.contains(&dimension.as_str()) => {
            measure_here(dimension, scale.parse().unwrap_or(1))
        }
        _ => {
            stepping();
            scaling();
        }
    }
}
