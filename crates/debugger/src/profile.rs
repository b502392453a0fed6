//! Where the Sigma's time went. It is found by a replay, so nothing need be turned on beforehand.

use std::collections::{BTreeMap, HashMap};

use sigma7_isa::{Address, SigmaTime, Word};
use sigma7_lisp_image::heap::Pointer;
use sigma7_machine::Event;

use crate::journey::Witness;
use crate::lisp::Lisp;
use crate::scene::Scene;
use crate::spent::Spent;
use crate::target::Step;
use crate::units::duration;

#[derive(Clone, Copy, Debug, Default)]
struct Cost {
    time: SigmaTime,
    steps: u64,
}

impl Cost {
    fn add(&mut self, other: Self) {
        self.time += other.time;
        self.steps += other.steps;
    }
}

/// Whom a step of LISP's is charged to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Payer {
    /// The newest named function on the stack.
    Function(Pointer),
    /// Code in the program area.
    Compiled(Address),
    Collector,
    Compiler,
    TopLevel,
}

/// The costs of one program.
#[derive(Debug)]
pub(crate) struct Profile {
    by_address: Vec<Cost>,
    by_payer: HashMap<Payer, Cost>,
    /// Taken while they are in use, for an atom may since have been collected.
    names: HashMap<Payer, String>,
    payer: Payer,
    /// SP when the compiler was entered, until it has returned.
    compiler_level: Option<Word>,
    /// The named return addresses on LISP's stack, by their places. The newest has the least.
    frames: BTreeMap<u32, Pointer>,
    /// Not yet in `by_payer`.
    unbilled: Cost,
    clock: SigmaTime,
    /// The machine's times at the start, and now.
    spent: [Spent; 2],
}

impl Witness for Profile {
    fn starting_at(scene: &Scene) -> Self {
        let mut profile = Self {
            frames: scene
                .lisp()
                .iter()
                .flat_map(|lisp| lisp.named_returns())
                .collect(),
            by_address: vec![Cost::default(); Address::MASK as usize + 1],
            by_payer: HashMap::new(),
            names: HashMap::new(),
            payer: Payer::TopLevel,
            compiler_level: None,
            unbilled: Cost::default(),
            clock: scene.machine.processor_time(),
            spent: [Spent::by(scene.machine); 2],
        };
        if let Some(lisp) = scene.lisp() {
            profile.choose_payer(lisp.is_collecting(), &lisp, scene.here());
        }
        profile
    }

    fn see(&mut self, step: &Step, scene: &Scene) {
        let clock = scene.machine.processor_time();
        let cost = Cost {
            time: clock - std::mem::replace(&mut self.clock, clock),
            steps: 1,
        };
        self.by_address[step.from.index()].add(cost);
        self.unbilled.add(cost);
        self.spent[1] = Spent::by(scene.machine);
        if let Some(lisp) = scene.lisp() {
            self.follow_stack(step, &lisp, scene);
            let is_collecting =
                self.payer == Payer::Collector && step.from != lisp.image.collect_end;
            self.choose_payer(is_collecting, &lisp, scene.here());
        }
    }
}

impl Profile {
    /// Keeps `frames` true by what a step did: to search a deep stack each time would be slow.
    fn follow_stack(&mut self, step: &Step, lisp: &Lisp, scene: &Scene) {
        for event in &step.events {
            if let Event::Write { address, new, .. } = *event
                && let Some(place) = lisp.place_in_stack(address)
            {
                self.frames.remove(&place);
                self.frames
                    .extend(lisp.frame_name(new).map(|name| (place, name)));
            }
        }
        let level = scene.machine.register(lisp.image.sp);
        self.compiler_level = match lisp.image.compiler.contains(&scene.here()) {
            true => self.compiler_level.or(Some(level)),
            false => self.compiler_level.filter(|&outer| level < outer),
        };
        while level > step.registers[usize::from(lisp.image.sp)]
            && let Some(newest) = self
                .frames
                .first_entry()
                .filter(|newest| *newest.key() <= level.0)
        {
            newest.remove();
        }
    }

    fn choose_payer(&mut self, is_collecting: bool, lisp: &Lisp, here: Address) {
        let payer = match self.frames.first_key_value() {
            _ if is_collecting || here == lisp.image.collect => Payer::Collector,
            _ if self.compiler_level.is_some() => Payer::Compiler,
            _ if lisp.is_in_program_area(here) => Payer::Compiled(here),
            Some((_, &name)) => Payer::Function(name),
            None => Payer::TopLevel,
        };
        if payer != self.payer {
            self.bill();
            self.payer = payer;
            self.names.entry(payer).or_insert_with(|| match payer {
                Payer::Function(name) => lisp.show(name),
                Payer::Compiled(address) => lisp.owner(address).unwrap_or("(program area)".into()),
                Payer::Compiler => "(compiler)".into(),
                Payer::Collector => "(collector)".into(),
                Payer::TopLevel => TOP_LEVEL.into(),
            });
        }
    }

    fn bill(&mut self) {
        let cost = std::mem::take(&mut self.unbilled);
        self.by_payer.entry(self.payer).or_default().add(cost);
    }

    pub fn by_function(&mut self, rows: usize) -> Vec<String> {
        self.bill();
        let name = |payer| {
            self.names
                .get(payer)
                .map_or(TOP_LEVEL, String::as_str)
                .to_owned()
        };
        let costs = self
            .by_payer
            .iter()
            .map(|(payer, &cost)| (name(payer), cost));
        table("LISP function", costs, rows)
    }

    /// Execution, and the two kinds of waiting. The other tables leave out the waits for I/O.
    pub fn by_activity(&self) -> Vec<String> {
        let spent = self.spent[1].since(self.spent[0]);
        let lines = spent.parts().map(|(time, name)| {
            format!(
                "{:6.1}% {:>13}  {name}",
                share(time, spent.total()),
                duration(time)
            )
        });
        let heading = format!("{:>7} {:>13}  activity", "share", "Sigma time");
        std::iter::once(heading).chain(lines).collect()
    }

    /// A routine runs from its label to the next that is not local.
    pub fn by_routine(&self, scene: &Scene, rows: usize) -> Vec<String> {
        let routine = |address: Address| match scene.lisp() {
            Some(lisp) if lisp.is_in_program_area(address) => {
                lisp.owner(address).map(|name| format!("{name} (compiled)"))
            }
            _ => scene
                .symbols
                .nearest(address)
                .map(|(label, _)| label.to_owned()),
        };
        let costs = (0..).map(Address::new).zip(&self.by_address);
        let costs = costs
            .filter(|(_, cost)| cost.steps > 0)
            .map(|(address, &cost)| {
                let block = Address::new(address.get() & !0xF);
                (
                    routine(address).unwrap_or_else(|| format!("{block}-{}", block + 0xF)),
                    cost,
                )
            });
        table("routine", costs, rows)
    }
}

const TOP_LEVEL: &str = "(top level)";

fn share(part: SigmaTime, whole: SigmaTime) -> f64 {
    100.0 * part.as_secs_f64() / whole.as_secs_f64().max(1e-9)
}

fn table(heading: &str, costs: impl Iterator<Item = (String, Cost)>, rows: usize) -> Vec<String> {
    let (mut by_name, mut total) = (HashMap::<String, Cost>::new(), Cost::default());
    for (name, cost) in costs.filter(|(_, cost)| cost.steps > 0) {
        by_name.entry(name).or_default().add(cost);
        total.add(cost);
    }
    let mut costs: Vec<_> = by_name.into_iter().collect();
    costs.sort_by(|(a, first), (b, second)| (second.time, a).cmp(&(first.time, b)));
    if costs.len() > rows + 1 {
        let (count, mut others) = (costs.len() - rows, Cost::default());
        costs.drain(rows..).for_each(|(_, cost)| others.add(cost));
        costs.push((format!("({count} others)"), others));
    }
    costs.push(("(all)".into(), total));
    let lines = costs.iter().map(|(name, cost)| {
        let share = share(cost.time, total.time);
        format!(
            "{share:6.1}% {:>13} {:>11}  {name}",
            duration(cost.time),
            cost.steps
        )
    });
    let heading = format!(
        "{:>7} {:>13} {:>11}  {heading}",
        "share", "Sigma time", "steps"
    );
    std::iter::once(heading).chain(lines).collect()
}
