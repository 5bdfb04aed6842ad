//! The manual's chart: a panel of bars for each race.

use std::fmt::Write;

use crate::race::Times;

const LABEL_WIDTH: f64 = 190.0;
const PIXELS_PER_UNIT: f64 = 90.0;
const ROW: usize = 20;

/// Each bar is a speed, as a multiple of the first contestant's.
pub fn svg(races: &[(&str, Times)]) -> String {
    let (mut body, mut y) = (String::new(), 0);
    for (title, Times(times)) in races {
        y += ROW + ROW / 2;
        writeln!(
            body,
            r#"<text x="10" y="{y}" font-weight="bold">{title}</text>"#
        )
        .unwrap();
        let mut fastest_first = times.clone();
        fastest_first.sort_by_key(|it| it.1);
        for (name, time) in fastest_first {
            y += ROW;
            let speed = times[0].1.as_secs_f64() / time.as_secs_f64();
            let (width, top) = (speed * PIXELS_PER_UNIT, y - 12);
            let fill = if name.starts_with("lrbuild") {
                "#1f62c4"
            } else {
                "#b4bcc8"
            };
            writeln!(
                body,
                "<text x=\"20\" y=\"{y}\">{name}</text>\
                 <rect x=\"{LABEL_WIDTH}\" y=\"{top}\" width=\"{width:.0}\" height=\"15\" fill=\"{fill}\"/>\
                 <text x=\"{:.0}\" y=\"{y}\">{speed:.2}× ({} ms)</text>",
                LABEL_WIDTH + width + 6.0,
                time.as_millis(),
            )
            .unwrap();
        }
    }
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"760\" height=\"{}\" \
         font-family=\"sans-serif\" font-size=\"13\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{body}</svg>\n",
        y + ROW
    )
}
