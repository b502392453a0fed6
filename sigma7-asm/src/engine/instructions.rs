//! Machine instructions.

use sigma7_isa::{Equipment, Opcode};

use super::data::Bits;
use super::frame::FrameId;
use super::state::Engine;
use crate::mnemonic::{Form, Mnemonic};
use crate::module::Resolution;
use crate::syntax::{Fault, Flag, Span, Statement};
use crate::systems;
use crate::value::{Element, Value};

/// An entry of an instruction's command or argument field.
struct Operand {
    value: Value,
    starred: bool,
    span: Span,
}

impl<'t> Engine<'t> {
    pub(super) fn instruction(
        &mut self,
        mnemonic: Mnemonic,
        statement: &'t Statement,
        frame: FrameId,
    ) {
        self.align_to_word();
        self.label_here(statement, frame);
        self.check_instruction_set(mnemonic, statement.span);
        let register = self.register(mnemonic.form, statement, frame);
        let [mut first, second] = self.operands(mnemonic.form, statement, frame);
        let mut template = mnemonic.template;
        let mut word = Bits::default();
        let has_address = matches!(
            mnemonic.form,
            Form::Memory | Form::Optional | Form::NoRegister | Form::Shift | Form::Processor
        );
        if first.starred && !has_address {
            self.error(
                Flag::Expression,
                first.span,
                "this instruction cannot address indirectly",
            );
        }
        self.pack(
            &mut word,
            8,
            &Value::Integer(i64::from(first.starred && has_address) << 7),
            first.span,
        );
        self.pack(&mut word, 4, &register.value, register.span);
        match mnemonic.form {
            Form::Memory | Form::Optional | Form::NoRegister | Form::Shift | Form::Processor => {
                if matches!(mnemonic.form, Form::Shift | Form::Processor) && first.starred {
                    template &= 0xFF00_0000;
                } else if mnemonic.form == Form::Shift {
                    first.value = self.shift_count(&first).into();
                } else if mnemonic.form == Form::Processor {
                    first.value = ((self.as_integer(&first.value, first.span).unwrap_or(0) & 0x1F)
                        << 8)
                        .into();
                } else if matches!(
                    mnemonic.opcode(),
                    Some(Opcode::SIO | Opcode::TIO | Opcode::TDV | Opcode::HIO | Opcode::AIO)
                ) {
                    first.value = self.device_address(&first);
                }
                if let Some(index @ (..0 | 8..)) = second.value.number() {
                    self.error(
                        Flag::Truncation,
                        second.span,
                        format!("only registers 1 to 7 can index, not {index}"),
                    );
                    self.pack(&mut word, 3, &(index & 7).into(), second.span);
                } else {
                    self.pack(&mut word, 3, &second.value, second.span);
                }
                self.pack(
                    &mut word,
                    17,
                    &first.value.in_resolution(Resolution::Word),
                    first.span,
                );
            }
            Form::Immediate | Form::RegisterOnly => {
                self.pack(&mut word, 20, &first.value, first.span)
            }
            Form::ByteString => self.pack(
                &mut word,
                20,
                &first.value.in_resolution(Resolution::Byte),
                first.span,
            ),
            Form::MemoryControl => {
                self.pack(&mut word, 3, &first.value, first.span);
                self.pack(&mut word, 17, &Value::Blank, first.span);
            }
            Form::Conditions => {
                let sets_conditions = template & 2 << 20 != 0;
                let (conditions, floating) = if sets_conditions {
                    (first, second)
                } else {
                    (second, first)
                };
                self.pack(&mut word, 12, &Value::Blank, statement.span);
                self.pack(&mut word, 4, &conditions.value, conditions.span);
                self.pack(&mut word, 4, &floating.value, floating.span);
            }
        }
        word.bits |= u128::from(template);
        self.emit(word, statement.span);
        if let Some(listing) = &mut self.listing {
            listing.mark_instruction();
        }
    }

    fn check_instruction_set(&mut self, mnemonic: Mnemonic, span: Span) {
        let (Some(options), Some(opcode)) = (self.instruction_set, mnemonic.opcode()) else {
            return;
        };
        let (option, kind, letter) = match opcode.option() {
            _ if opcode.is_privileged() => (systems::PRIVILEGED, "privileged", 'P'),
            Equipment::FloatingPoint => (systems::FLOATING, "floating-point", 'F'),
            Equipment::Decimal => (systems::DECIMAL, "decimal", 'D'),
            _ => return,
        };
        if options & option == 0 {
            let fault = Fault::new(
                Flag::Remark,
                span,
                format!("the SYSTEM line leaves out the {kind} instructions"),
            );
            self.report(
                fault.help(format!("add {letter} to its name, as in SYSTEM SIG7FDP")),
                0,
                None,
            );
        }
    }

    fn register(&mut self, form: Form, statement: &'t Statement, frame: FrameId) -> Operand {
        let mut register = Operand {
            value: Value::Blank,
            starred: false,
            span: statement.span,
        };
        if let Some(entry) = statement.command.get(1) {
            let argument = self.resolve(entry, frame);
            register.span = argument.span;
            register.value = self.force(&argument).value.unwrapped();
        }
        match (form, &register.value) {
            (
                Form::NoRegister | Form::Conditions | Form::Optional,
                Value::Blank | Value::Integer(0),
            )
            | (Form::Optional, _) => {}
            (Form::NoRegister | Form::Conditions, _) => {
                self.error(
                    Flag::Expression,
                    register.span,
                    "this instruction takes no register",
                );
                register.value = Value::Blank;
            }
            _ if statement.command.len() == 1 && statement.fault.is_none() => {
                let fault = Fault::new(
                    Flag::Expression,
                    statement.span,
                    "this instruction needs a register",
                );
                self.fault(fault.help(
                    "the register follows the name and a comma, with no blank: `LW,1 ADDRESS`",
                ));
            }
            _ => {}
        }
        if let Some(extra) = statement.command.get(2) {
            self.error(
                Flag::Expression,
                extra.span,
                "an instruction has only one register field",
            );
        }
        register
    }

    fn operands(&mut self, form: Form, statement: &'t Statement, frame: FrameId) -> [Operand; 2] {
        let arguments = self.spread(&statement.arguments, frame);
        let operands = self.elements(&arguments).into_iter();
        let operands: Vec<_> = operands
            .map(|(Element { value, starred }, span)| Operand {
                value: value.unwrapped(),
                starred,
                span,
            })
            .collect();
        let most = match form {
            Form::RegisterOnly | Form::Immediate | Form::ByteString | Form::MemoryControl => 1,
            _ => 2,
        };
        if let Some(extra) = operands
            .iter()
            .skip(most)
            .find(|operand| operand.value != Value::Blank)
        {
            let message = if most == 1 {
                "this instruction cannot be indexed"
            } else {
                "an instruction has only an address and an index"
            };
            self.error(Flag::Expression, extra.span, message);
        }
        if statement.arguments.is_empty()
            && !matches!(form, Form::Optional | Form::RegisterOnly | Form::ByteString)
        {
            let fault = Fault::new(
                Flag::Remark,
                statement.span,
                "this instruction has no argument, so 0 is used",
            );
            self.report(
                fault.help("after 16 or more blanks, the rest of a line is a comment"),
                0,
                None,
            );
        }
        let mut operands = operands.into_iter();
        [(); 2].map(|()| {
            operands.next().unwrap_or(Operand {
                value: Value::Blank,
                starred: false,
                span: statement.span,
            })
        })
    }

    fn shift_count(&mut self, count: &Operand) -> i64 {
        let places = self.as_integer(&count.value, count.span).unwrap_or(0);
        if !(-128..128).contains(&places) {
            self.error(
                Flag::Truncation,
                count.span,
                format!("a shift of {places} places does not fit in 7 bits"),
            );
        }
        places & 0x7F
    }

    /// `(iop,device)` or `(iop,controller,unit)`.
    fn device_address(&mut self, address: &Operand) -> Value {
        let Value::List(list) = &address.value else {
            return address.value.clone();
        };
        let (widths, marker): (&[u32], u128) = match list.elements().len() {
            2 => (&[3, 8], 0),
            3 => (&[3, 4, 4], 0x80),
            _ => return address.value.clone(),
        };
        let mut packed = Bits::default();
        for (&width, element) in widths.iter().zip(list.elements()) {
            self.pack(&mut packed, width, &element.value, address.span);
        }
        Value::Integer((packed.bits | marker) as i64)
    }
}
