//! Where a `)` is missing. LISP can name only the `(` that is left over, which is the doublet's
//! first wherever the fault lies. The way that the lines are indented usually tells more.

use sigma7_monitor::{Card, Message, Place};

const COMPLAINT: &str = "THIS PARENTHESIS IS NEVER CLOSED";
/// People often start a line of such a list right under its `(`.
const BLOCKS: [&str; 4] = ["(LAMBDA", "(LABEL", "(PROG", "(COND"];

/// What to add to LISP's message, if that is about a list in these cards which is never closed.
pub(super) fn hint(message: &Message, cards: &[Card]) -> Option<Message> {
    let opening = message.place.as_ref()?;
    if !message.text.ends_with(COMPLAINT) {
        return None;
    }
    let has_opening = |card: &Card| {
        let place = card.origin().place();
        place.file == opening.file && place.line == opening.line
    };
    let mut programs = cards.rsplit(Card::is_control);
    let program = programs.find(|program| program.iter().any(has_opening))?;
    let (suspect, line) = overrun(program, opening)?;
    Some(Message {
        place: Some(suspect),
        text: format!("note: by the indentation, this list should have ended before line {line}"),
    })
}

/// The first list that is still open when a line starts another right under it, and that line.
fn overrun(program: &[Card], opening: &Place) -> Option<(Place, u32)> {
    // No place is kept for a block, or for a list that has had a line to the left of it.
    let mut open: Vec<Option<Place>> = Vec::new();
    // Where the latest line starts.
    let mut margin = opening.clone();
    for card in program {
        let text = card.text();
        for (index, character) in text.char_indices().filter(|&(_, it)| it != ' ') {
            let (place, rest) = (
                card.origin().place_of_column(index as u32 + 1),
                &text[index..],
            );
            if open.is_empty() && place != *opening {
                continue;
            }
            // Such an atom may hold parentheses of its own.
            if rest.starts_with("$$") {
                return None;
            }
            if place.line != margin.line {
                // Lines that are all flush say nothing of the outer lists.
                let reach = if place.column < margin.column {
                    open.len()
                } else {
                    1
                };
                let mut lists = open.iter().rev().take(reach).flatten();
                if let Some(list) = lists.find(|it| character == '(' && it.column == place.column) {
                    return Some((list.clone(), place.line?));
                }
                for list in &mut open {
                    list.take_if(|it| it.column > place.column);
                }
                margin = place.clone();
            }
            match character {
                '(' if BLOCKS.iter().any(|block| rest.starts_with(block)) => open.push(None),
                '(' => open.push(Some(place)),
                ')' => drop(open.pop()),
                _ => {}
            }
        }
    }
    None
}
