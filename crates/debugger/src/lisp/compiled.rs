//! Code in the program area: whose it is, and where it keeps its arguments.
//!
//! A compiled function is entered as a SUBR is. Unless it can answer from its registers, it then
//! makes a frame: the return address, with its name, and under that the arguments in order.

use sigma7_isa::{Address, Instruction, Opcode, Word};
use sigma7_lisp_image::heap::{Compiled, Pointer};

use super::view::Lisp;

impl Lisp<'_> {
    pub(crate) fn is_in_program_area(&self, address: Address) -> bool {
        self.image.is_compiled(address, self.machine)
    }

    /// The code that holds an address.
    pub(crate) fn compiled_at(&self, address: Address) -> Option<Compiled> {
        let functions = self
            .is_in_program_area(address)
            .then(|| self.heap.compiled())?;
        functions
            .into_iter()
            .find(|function| function.code.contains(&address))
    }

    /// The newest code for an atom.
    pub(super) fn code_of(&self, atom: Pointer) -> Option<Compiled> {
        self.heap
            .compiled()
            .into_iter()
            .rfind(|function| function.name == atom)
    }

    /// Does the code of a DEFUN make a pair for this variable, as it does for a closure to share?
    pub(super) fn makes_pair(&self, function: Pointer, variable: Pointer) -> bool {
        let is = |address: u32, opcode, reference| {
            let instruction = Instruction(self.machine.peek(address.into()));
            instruction.opcode() == Some(opcode) && instruction.reference() == reference
        };
        let pairs = |at| {
            is(at, Opcode::LI, variable.get().into())
                && is(at + 1, Opcode::BAL, self.image.cell_makers[1])
        };
        let code = self.code_of(function).filter(|_| self.is_modern());
        code.is_some_and(|it| (it.code.start.get()..it.code.end.get()).any(pairs))
    }

    /// The function that a link calls, if `address` is one.
    fn linked_at(&self, address: Address) -> Option<Pointer> {
        let links = self.heap.variable("FIRSTLINK")..self.heap.variable("AREAEND");
        let is_link = self.heap.variable("LOADED") != 0
            && links.contains(&address.get())
            && (links.end - address.get()).is_multiple_of(self.heap.symbol("LINKSIZE"));
        is_link
            .then(|| self.frame_name(self.machine.peek(address + self.heap.symbol("LINKKEY"))))?
    }

    /// The function whose code or link is at an address.
    pub(crate) fn owner(&self, address: Address) -> Option<String> {
        let name = self.compiled_at(address).map(|function| function.name);
        Some(self.show(name.or_else(|| self.linked_at(address))?))
    }

    /// Where the code of a SUBR, an FSUBR or a compiled EXPR starts.
    pub(crate) fn entry(&self, name: &str) -> Option<Address> {
        let atom = self.heap.find(name)?;
        let linkage =
            (self.linkage(atom, self.image.subr)).or_else(|| self.linkage(atom, self.image.fsubr));
        let entry = linkage.filter(|word| !word.bit(0)).map(Word::address);
        entry.or_else(|| Some(self.code_of(atom)?.code.start))
    }

    /// A name for an address in storage, in the stack or in compiled code.
    pub(crate) fn name_of_address(&self, address: Address) -> Option<String> {
        if let Some(pointer) = self.heap.pointer_to(address) {
            let store = if self.heap.is_full_word(pointer) {
                "full word"
            } else {
                "cell"
            };
            return Some(format!("{store} {pointer}"));
        }
        if let Some(depth) = self.place_in_stack(address) {
            return Some(if depth == 0 {
                "STACK".into()
            } else {
                format!("STACK+{depth}")
            });
        }
        self.name_in_program_area(address)
    }

    fn name_in_program_area(&self, address: Address) -> Option<String> {
        if !self.is_in_program_area(address) {
            return None;
        }
        if let Some(Compiled { name, code }) = self.compiled_at(address) {
            return Some(match address.get() - code.start.get() {
                0 => self.show(name),
                offset => format!("{}+{offset}", self.show(name)),
            });
        }
        match self.compiled_at(address + 1) {
            Some(function) => Some(format!("title of {}", self.show(function.name))),
            None => Some(format!("link to {}", self.show(self.linked_at(address)?))),
        }
    }

    /// The compiled function that is running, if it has made no frame yet.
    pub(super) fn frameless(&self) -> Option<Compiled> {
        let function = self.compiled_at(self.here())?;
        let saves_link = |address: u32| {
            let instruction = Instruction(self.machine.peek(address.into()));
            instruction.opcode() == Some(Opcode::STW) && instruction.r() == self.image.link
        };
        let has_frame = (function.code.start.get()..self.here().get()).any(saves_link);
        (!has_frame).then_some(function)
    }

    /// Where the arguments are: in the frame whose return address is at this place in the stack, or
    /// with none, as a SUBR is given them.
    pub(super) fn slots(&self, place: Option<u32>) -> impl Iterator<Item = Address> {
        let (registers, further) = (self.image.arguments, self.heap.symbol("MOREARGS"));
        (0..self.heap.symbol("MAXARGS")).map(move |index| {
            match (place, registers.get(index as usize)) {
                (Some(place), _) => self.image.stack + place.saturating_sub(index + 1),
                (None, Some(&register)) => Address::new(register.into()),
                (None, None) => Address::new(further + index - registers.len() as u32),
            }
        })
    }
}
