//! The names of a text, and which symbol each stands for at the place being read.

use std::collections::HashMap;

macro_rules! reserved {
    ($(#[$doc:meta])* $type:ident from $first:expr; $($variant:ident $name:literal)*) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum $type { $($variant),* }

        impl $type {
            const ALL: &[(Self, &str)] = &[$((Self::$variant, $name)),*];

            pub fn of(name: Name) -> Option<Self> {
                Self::ALL.get(name.index().wrapping_sub($first)).map(|&(word, _)| word)
            }
        }
    };
}

reserved! {
    /// A command that the assembler itself obeys.
    Directive from 0;
    Asect "ASECT" Bound "BOUND" Cdisp "CDISP" Close "CLOSE" Cname "CNAME" Com "COM" Csect "CSECT"
    Data "DATA" Def "DEF" Disp "DISP" Do "DO" Do1 "DO1" Dsect "DSECT" Else "ELSE" End "END"
    Equ "EQU" Error "ERROR" Fdisp "FDISP" Fin "FIN" Fname "FNAME" Gen "GEN" Goto "GOTO"
    List "LIST" Loc "LOC" Local "LOCAL" Open "OPEN" Org "ORG" Page "PAGE" Pcc "PCC" Pend "PEND"
    Proc "PROC" Psect "PSECT" Psr "PSR" Psys "PSYS" Ref "REF" Relp "S:RELP" Res "RES" Set "SET"
    Sin "S:SIN" Socw "SOCW" Space "SPACE" Sref "SREF" System "SYSTEM" Text "TEXT" Textc "TEXTC"
    Title "TITLE" Usect "USECT" While "WHILE"
}

reserved! {
    /// A function or a symbol that the assembler itself supplies.
    Intrinsic from Directive::ALL.len();
    Here "$" LoadHere "$$" Lf "LF" Cf "CF" Af "AF" Afa "AFA" Name "NAME" Num "NUM" Scor "SCOR"
    Tcor "TCOR" Numc "S:NUMC" Ut "S:UT" Pt "S:PT" Ufv "S:UFV" Ifr "S:IFR" Keys "S:KEYS" Cs "CS"
    Absval "ABSVAL" Ba "BA" Ha "HA" Wa "WA" Da "DA" Literal "L"
}

reserved! {
    /// What TCOR tells apart.
    Type from Directive::ALL.len() + Intrinsic::ALL.len();
    Integer "S:INT" DoubleInteger "S:DPI" Text "S:C" Decimal "S:D" Fixed "S:FX" ShortFloat "S:FS"
    LongFloat "S:FL" Relocatable "S:RAD" Absolute "S:AAD" External "S:EXT" Forward "S:FR"
    LocalForward "S:LFR" Sum "S:SUM" Undefined "S:UND" List "S:LIST"
}

/// A spelling, or one of the fresh symbols that OPEN and CLOSE make of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Name(u32);

impl Name {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A symbol as written in a statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Symbol {
    pub name: Name,
    pub local: Option<Local>,
}

/// The place of a symbol among those of a LOCAL line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Local {
    pub region: u32,
    pub slot: u32,
}

/// The stretch of text from one run of LOCAL lines to the next.
#[derive(Debug)]
pub(crate) struct Region {
    pub size: u32,
    pub in_procedure: bool,
}

#[derive(Debug, Default)]
struct Scope {
    region: u32,
    slots: HashMap<Name, u32>,
}

#[derive(Debug)]
pub(crate) struct Names {
    first: HashMap<Box<str>, Name>,
    spellings: Vec<Box<str>>,
    /// For each name, the first with its spelling.
    originals: Vec<Name>,
    /// For each first name, those that OPEN has put over it.
    opened: Vec<Vec<Name>>,
    /// For each first name, how often the text has it.
    mentions: Vec<u32>,
    scope: Scope,
    /// The scopes that PROC lines have suspended.
    outer_scopes: Vec<Scope>,
    pub regions: Vec<Region>,
}

impl Names {
    pub fn new() -> Self {
        let mut names = Self {
            first: HashMap::new(),
            spellings: Vec::new(),
            originals: Vec::new(),
            opened: Vec::new(),
            mentions: Vec::new(),
            scope: Scope::default(),
            outer_scopes: Vec::new(),
            regions: Vec::new(),
        };
        let directives = Directive::ALL.iter().map(|&(_, name)| name);
        let intrinsics = Intrinsic::ALL.iter().map(|&(_, name)| name);
        let types = Type::ALL.iter().map(|&(_, name)| name);
        for spelling in directives.chain(intrinsics).chain(types) {
            names.intern(spelling);
        }
        names
    }

    pub fn count(&self) -> usize {
        self.spellings.len()
    }

    pub fn all(&self) -> impl Iterator<Item = Name> + use<> {
        (0..self.spellings.len() as u32).map(Name)
    }

    pub fn spelling(&self, name: Name) -> &str {
        &self.spellings[name.index()]
    }

    /// The name that has this spelling before any OPEN, if the text uses it.
    pub fn find(&self, spelling: &str) -> Option<Name> {
        self.first.get(spelling).copied()
    }

    pub fn original(&self, name: Name) -> Name {
        self.originals[name.index()]
    }

    /// Whether `name` is what its spelling means at the end of what has been read.
    pub fn is_visible(&self, name: Name) -> bool {
        self.current(self.original(name)) == name
    }

    pub fn is_mentioned_once(&self, name: Name) -> bool {
        self.mentions[self.original(name).index()] == 1
    }

    fn current(&self, original: Name) -> Name {
        self.opened[original.index()]
            .last()
            .copied()
            .unwrap_or(original)
    }

    fn add(&mut self, spelling: Box<str>, original: Option<Name>) -> Name {
        let name = Name(self.spellings.len() as u32);
        self.spellings.push(spelling);
        self.originals.push(original.unwrap_or(name));
        self.opened.push(Vec::new());
        self.mentions.push(0);
        name
    }

    pub fn intern(&mut self, spelling: &str) -> Name {
        self.find(spelling).unwrap_or_else(|| {
            let name = self.add(spelling.into(), None);
            self.first.insert(spelling.into(), name);
            name
        })
    }

    /// What `spelling` means here.
    pub fn symbol(&mut self, spelling: &str) -> Symbol {
        let original = self.intern(spelling);
        self.mentions[original.index()] += 1;
        let region = self.scope.region;
        let local = self
            .scope
            .slots
            .get(&original)
            .map(|&slot| Local { region, slot });
        Symbol {
            name: self.current(original),
            local,
        }
    }

    pub fn open(&mut self, name: Name) {
        let original = self.original(name);
        let fresh = self.add(self.spelling(name).into(), Some(original));
        self.opened[original.index()].push(fresh);
    }

    /// Closing a symbol that was never opened retires it, and leaves a fresh one.
    pub fn close(&mut self, name: Name) {
        let original = self.original(name);
        if self.opened[original.index()].pop().is_none() {
            self.open(original);
        }
    }

    pub fn start_region(&mut self) -> u32 {
        let region = self.regions.len() as u32;
        self.regions.push(Region {
            size: 0,
            in_procedure: !self.outer_scopes.is_empty(),
        });
        self.scope = Scope {
            region,
            slots: HashMap::new(),
        };
        region
    }

    pub fn make_local(&mut self, name: Name) {
        let size = &mut self.regions[self.scope.region as usize].size;
        self.scope.slots.insert(self.originals[name.index()], *size);
        *size += 1;
    }

    pub fn enter_procedure(&mut self) {
        self.outer_scopes.push(std::mem::take(&mut self.scope));
    }

    pub fn leave_procedure(&mut self) {
        self.scope = self.outer_scopes.pop().unwrap_or_default();
    }
}
