//! SVG plots of a fit, of a profile and of solutions.

mod axis;
mod fit;
mod profile;
mod solutions;

use std::error::Error;

use plotters::coord::Shift;
use plotters::prelude::*;

use self::axis::Axis;
pub(crate) use self::fit::fit;
pub(crate) use self::profile::profile;
pub(crate) use self::solutions::solutions;
use crate::failure::Failure;

/// The entries of the legend, if the chart was drawn.
type Drawn = Result<Vec<(String, ShapeStyle)>, Box<dyn Error>>;

/// The size of one chart with its legend.
const WIDTH: u32 = 860;
const HEIGHT: u32 = 440;

/// The legend has a strip of its own, so that it hides nothing.
const LEGEND_WIDTH: u32 = 150;

const COLOURS: [RGBColor; 5] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
];

/// An empty chart with these axes and their names.
fn chart<'a, 'b>(
    area: &'a DrawingArea<SVGBackend<'b>, Shift>,
    title: &str,
    (horizontal, below): (Axis, &str),
    (vertical, beside): (Axis, &str),
) -> Result<ChartContext<'a, SVGBackend<'b>, Cartesian2d<Axis, Axis>>, Box<dyn Error>> {
    let mut chart = ChartBuilder::on(area)
        .caption(title, ("sans-serif", 20))
        .margin(15)
        .margin_right(40)
        .x_label_area_size(45)
        .y_label_area_size(90)
        .build_cartesian_2d(horizontal, vertical)?;
    let mut mesh = chart.configure_mesh();
    mesh.x_desc(below)
        .y_desc(beside)
        .label_style(("sans-serif", 15))
        .light_line_style(TRANSPARENT)
        .draw()?;
    Ok(chart)
}

fn draw_legend(
    area: &DrawingArea<SVGBackend<'_>, Shift>,
    entries: Vec<(String, ShapeStyle)>,
) -> Result<(), Box<dyn Error>> {
    for ((name, style), y) in entries.into_iter().zip((55..).step_by(22)) {
        area.draw(&PathElement::new([(0, y), (20, y)], style))?;
        area.draw(&Text::new(name, (27, y - 6), ("sans-serif", 15)))?;
    }
    Ok(())
}

fn draw(
    height: u32,
    content: impl FnOnce(&DrawingArea<SVGBackend<'_>, Shift>) -> Drawn,
) -> Result<String, Failure> {
    let mut svg = String::new();
    let drawn = {
        let area = SVGBackend::with_string(&mut svg, (WIDTH, height)).into_drawing_area();
        let (chart, strip) = area.split_horizontally(WIDTH - LEGEND_WIDTH);
        area.fill(&WHITE).map_err(Into::into).and_then(|()| draw_legend(&strip, content(&chart)?))
    };
    drawn.map_err(|error| Failure::Other(format!("cannot draw the plot: {error}")))?;
    Ok(svg)
}
