//! Line charts as SVG.

use std::error::Error;
use std::ops::Range;
use std::path::Path;

use plotters::element::DashedPathElement;
use plotters::prelude::*;

pub(crate) struct Plot {
    pub(crate) title: String,
    pub(crate) x: &'static str,
    pub(crate) y: &'static str,
    pub(crate) legend: SeriesLabelPosition,
    pub(crate) lines: Vec<Line>,
}

pub(crate) struct Line {
    pub(crate) name: String,
    pub(crate) dashed: bool,
    pub(crate) points: Vec<(f64, f64)>,
}

impl Plot {
    pub(crate) fn save(&self, path: &Path) -> Result<(), Box<dyn Error>> {
        let area = SVGBackend::new(path, (760, 440)).into_drawing_area();
        area.fill(&WHITE)?;
        let mut builder = ChartBuilder::on(&area);
        builder
            .caption(&self.title, ("sans-serif", 20))
            .margin(15)
            .x_label_area_size(45)
            .y_label_area_size(60);
        let mut chart =
            builder.build_cartesian_2d(self.range(|point| point.0), self.range(|point| point.1))?;
        chart
            .configure_mesh()
            .x_desc(self.x)
            .y_desc(self.y)
            .label_style(("sans-serif", 15))
            .light_line_style(TRANSPARENT)
            .draw()?;
        for (index, line) in self.lines.iter().enumerate() {
            let style = HSLColor((0.58 + 0.382 * index as f64).fract(), 0.75, 0.38).stroke_width(2);
            let (dash, gap) = if line.dashed { (6, 4) } else { (1000, 0) };
            let drawn =
                chart.draw_series(DashedLineSeries::new(line.points.clone(), dash, gap, style))?;
            drawn.label(&line.name).legend(move |(x, y)| {
                DashedPathElement::new([(x, y), (x + 22, y)], dash, gap, style)
            });
            chart.draw_series(
                line.points.iter().map(|&point| Circle::new(point, 3, style.filled())),
            )?;
        }
        chart
            .configure_series_labels()
            .position(self.legend.clone())
            .label_font(("sans-serif", 15))
            .background_style(WHITE.mix(0.9))
            .draw()?;
        Ok(area.present()?)
    }

    fn range(&self, coordinate: fn(&(f64, f64)) -> f64) -> Range<f64> {
        let values = || self.lines.iter().flat_map(|line| &line.points).map(coordinate);
        let (least, most) =
            (values().reduce(f64::min).unwrap_or(0.0), values().reduce(f64::max).unwrap_or(0.0));
        let margin = 0.03 * (most - least).max(1.0);
        least - margin..most + margin
    }
}
