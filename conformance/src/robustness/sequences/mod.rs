//! Random sequences of valid and invalid calls.
//!
//! One device gets every call. Its twin, which merges no draws and has no worker thread, gets only the calls that the
//! first accepted. Both must end with the same state and contents, and neither may panic or raise a wgpu error.
//! `CONFORMANCE_SEEDS=100..200` runs other seeds than the usual ones. A failure is cut down to the calls that it needs.

#![allow(clippy::unit_arg, reason = "`done` takes whatever a call returns, so that each is one line")]

mod arguments;
mod d3d10;
mod d3d8;
mod d3d9;
mod legacy;

use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

use arguments::Arguments;
use d3d_wgpu::{Engine, Options};

use super::random::Random;
use crate::prelude::*;

const CALLS: usize = 250;
const SEEDS: Range<u64> = 0..3;

/// How often it comes, its name, and the call. One that is refused must not have changed the world itself.
type Call<W> = (u32, &'static str, fn(&mut W, &mut Arguments) -> d3d_wgpu::Result<()>);

/// Named values that both twins must have.
type Snapshot = Vec<(String, String)>;

/// A device, and the objects that calls choose from.
trait World: Sized + 'static {
    const CALLS: &[Call<Self>];

    /// One in which a draw works.
    fn new(options: &Options) -> Result<Self>;
    fn engine(&self) -> Engine;
    fn snapshot(&mut self) -> Result<Snapshot>;
}

/// A call, and the seed of its arguments, whose upper half is the sequence's.
type Step = (usize, u64);

#[derive(Default)]
struct Record {
    accepted: usize,
    refused: usize,
    log: String,
}

/// Whether the call was accepted. Direct3D 10 only logs most refusals.
fn make<W: World>(t: &Context, world: &mut W, (index, seed): Step) -> (String, bool) {
    let ((_, name, call), mut arguments) = (W::CALLS[index], Arguments::new(seed));
    let refusal = call(world, &mut arguments).err().map(|error| error.to_string());
    let dropped = t.take_log().into_iter().find(|line| line.contains(" is dropped: "));
    let refusal = refusal.or(dropped);
    (format!("\n{name}{} -> {refusal:?}", arguments.notes), refusal.is_none())
}

fn play<W: World>(t: &Context, steps: &[Step], record: &mut Record) -> Result {
    let mut plain = t.options();
    (plain.merge_draws, plain.worker_thread) = (false, false);
    let mut worlds = [W::new(&t.options())?, W::new(&plain)?];
    for &step in steps {
        let (line, accepted) = make(t, &mut worlds[0], step);
        record.log += &line;
        if !accepted {
            record.refused += 1;
        } else if let (line, false) = make(t, &mut worlds[1], step) {
            return Err(Failure::new(format!("only the twin refused{line}")));
        } else {
            record.accepted += 1;
        }
    }
    let snapshots = worlds.each_mut().map(W::snapshot);
    if let Some(error) = worlds.iter().find_map(|world| world.engine().backend_error()) {
        return Err(Failure::new(format!("wgpu raised an error: {error}")));
    }
    let [own, twins] = snapshots;
    match own?.into_iter().zip(twins?).find(|(own, twins)| own != twins) {
        Some(((name, own), (_, twins))) => {
            let same = own.bytes().zip(twins.bytes()).take_while(|(own, twins)| own == twins).count();
            let [own, twins] = [&own, &twins].map(|text| &text[same.saturating_sub(40)..]);
            Err(Failure::new(format!("{name} differs at {same}:\n{own:.120}\n{twins:.120}")))
        }
        None => Ok(()),
    }
}

fn attempt<W: World>(t: &Context, steps: &[Step]) -> (Record, Option<String>) {
    let mut record = Record::default();
    let failure = match catch_unwind(AssertUnwindSafe(|| play::<W>(t, steps, &mut record))) {
        Ok(result) => result.err().map(|failure| failure.message().to_owned()),
        Err(_) => Some(crate::harness::native::take_panic()),
    };
    (record, failure)
}

/// Leaves out ever shorter runs of calls, for as long as it still fails.
fn shrink<W: World>(t: &Context, mut steps: Vec<Step>, mut report: String) -> String {
    let mut run = steps.len();
    while run > 1 {
        run = run.min(steps.len()).div_ceil(2);
        for start in (0..steps.len()).step_by(run.max(1)).rev() {
            let shorter = [&steps[..start], &steps[steps.len().min(start + run)..]].concat();
            if let (record, Some(failure)) = attempt::<W>(t, &shorter) {
                (steps, report) = (shorter, failure + &record.log);
            }
        }
    }
    report
}

fn check<W: World>(t: &Context) -> Result {
    let seeds = match std::env::var("CONFORMANCE_SEEDS") {
        Ok(text) => {
            let (start, end) = text.split_once("..").ok_or("CONFORMANCE_SEEDS must be like 100..200")?;
            start.parse()?..end.parse()?
        }
        Err(_) => SEEDS,
    };
    for seed in seeds {
        // A sequence that leaves out some kinds of call, and dwells on others, reaches states that an even mix does not.
        let mut random = Random(seed);
        let weigh = |(at, &(weight, name, _)): (usize, &Call<W>)| {
            vec![at; weight as usize * if name.starts_with("draw") { 4 } else { random.below(4) as usize }]
        };
        let weighted: Vec<_> = W::CALLS.iter().enumerate().flat_map(weigh).collect();
        let step = |_| (weighted[random.below(weighted.len() as u32) as usize], seed << 32 | random.bits() >> 32);
        let steps: Vec<_> = (0..CALLS).map(step).collect();
        let (record, failure) = attempt::<W>(t, &steps);
        if let Some(failure) = failure {
            return Err(Failure::new(format!("seed {seed}: {}", shrink::<W>(t, steps, failure + &record.log))));
        }
        let (accepted, refused) = (record.accepted, record.refused);
        assert!(accepted.min(refused) > CALLS / 20, "seed {seed} tells little: {accepted} accepted, {refused} refused");
    }
    Ok(())
}

#[case(native)]
async fn on_direct3d_8(t: &Context) -> Result {
    check::<d3d8::Objects>(t)
}

#[case(native)]
async fn on_direct3d_9(t: &Context) -> Result {
    check::<d3d9::Objects>(t)
}

#[case(native, no_gl)]
async fn on_direct3d_10(t: &Context) -> Result {
    check::<d3d10::Objects>(t)
}
