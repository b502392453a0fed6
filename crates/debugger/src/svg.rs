//! The little that every SVG picture needs.

/// Text that stays text in a picture.
pub fn escape(text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('<', "&lt;");
    text.replace('>', "&gt;")
        .replace(char::is_control, "\u{FFFD}")
}

/// A picture of this size, whose text is in a fixed-width font of 15 pixels.
pub fn document(width: usize, height: usize, background: &str, body: &str) -> String {
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" font-size=\"15\" \
         font-family=\"DejaVu Sans Mono, Menlo, Consolas, monospace\">\n\
         <polygon points=\"0,0 {width},0 {width},{height} 0,{height}\" fill=\"{background}\"/>\n\
         {body}</svg>\n"
    )
}

#[cfg(test)]
mod tests {
    #[test]
    fn markup_and_controls_stay_text() {
        assert_eq!(super::escape("<A&B>\x1B"), "&lt;A&amp;B&gt;\u{FFFD}");
    }
}
