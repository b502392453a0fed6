//! The chart of `docs/performance.md`.

const WIDTH: f64 = 720.0;
const LEFT: f64 = 280.0;
const RIGHT: f64 = WIDTH - 50.0;
const TOP: f64 = 40.0;
const ROW: f64 = 32.0;
const SCALE: [f64; 8] = [1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0, 200.0];

/// How many times as fast as its yardstick something is.
pub struct Bar {
    pub label: &'static str,
    pub ratio: f64,
    pub target: f64,
}

/// Draws the bars on a logarithmic scale, each with a mark at its target.
pub fn draw(bars: &[Bar]) -> String {
    let most = bars
        .iter()
        .map(|bar| bar.ratio)
        .fold(SCALE[SCALE.len() - 1], f64::max);
    let x = |ratio: f64| (LEFT + (RIGHT - LEFT) * ratio.max(1.0).log(most)).round();
    let bottom = TOP + ROW * bars.len() as f64;
    let (height, figures) = (bottom + 30.0, bottom + 18.0);
    let mut svg = format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {height}" font-family="sans-serif" font-size="13" fill="#222">
<rect width="{WIDTH}" height="{height}" fill="#fff"/>
<text x="{RIGHT}" y="24" text-anchor="end" font-weight="bold">Times as fast as SIMH, unless said otherwise; orange is the target</text>
"##
    );
    for ratio in SCALE {
        let x = x(ratio);
        svg += &format!(
            r##"<path d="M{x} {TOP}V{bottom}" stroke="#ddd"/><text x="{x}" y="{figures}" text-anchor="middle">{ratio}</text>
"##
        );
    }
    for (
        row,
        Bar {
            label,
            ratio,
            target,
        },
    ) in bars.iter().enumerate()
    {
        let (top, end, mark) = (TOP + ROW * row as f64 + 7.0, x(*ratio), x(*target));
        let (baseline, length) = (top + 16.0, end - LEFT);
        svg += &format!(
            r##"<text x="{LEFT}" dx="-10" y="{baseline}" text-anchor="end">{label}</text>
<rect x="{LEFT}" y="{top}" width="{length}" height="22" fill="#2b6a99"/>
<path d="M{mark} {top}m0 -3v28" stroke="#f29d38" stroke-width="3"/>
<text x="{end}" dx="6" y="{baseline}" font-weight="bold">{ratio:.1}</text>
"##
        );
    }
    svg + "</svg>\n"
}
