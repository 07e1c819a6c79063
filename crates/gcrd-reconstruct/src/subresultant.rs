//! The solution of w·V = (∗ … ∗ 0 … 0) by Cramer's rule, evaluated at roots of unity.

use gcrd_ore::Operator;
use gcrd_poly::{Circle, Complex64};

/// The combination w·V of the rows Dˢ·f (s < n − `order`) and Dˢ·g (s < m − `order`) in which every
/// power of D above `order` cancels, at norm 1. The orders of f and g are m and n.
///
/// If their GCRD has this order, the result is a polynomial multiple of it. Using all rows of V
/// would also admit w·V = 0. From `order` = min(m, n) on, the result is the operator of lower order.
pub fn subresultant(f: &Operator, g: &Operator, order: usize) -> Operator {
    if order >= f.order().min(g.order()) {
        return if f.order() <= g.order() { f } else { g }.normalized();
    }
    let shifts = f.shifts().take(g.order() - order).chain(g.shifts().take(f.order() - order));
    let rows: Vec<Operator> = shifts.map(|row| row.normalized()).collect();
    let count = rows.iter().map(Operator::degree).sum::<usize>() + 1;
    let circle = Circle::new(Complex64::ONE, count);
    let entries = |row: &Operator| {
        (0..rows.len() + order).map(|i| circle.evaluate(&row.polynomial(i))).collect()
    };
    let values: Vec<Vec<Vec<Complex64>>> = rows.iter().map(entries).collect();

    let at_point = |point: usize| {
        values.iter().map(|row| row.iter().map(|entry| entry[point]).collect()).collect()
    };
    let minors: Vec<Vec<Complex64>> = (0..count).map(|point| eliminate(at_point(point))).collect();
    let coefficient =
        |i: usize| circle.interpolate(&minors.iter().map(|row| row[i]).collect::<Vec<_>>());
    Operator::from_rows(
        &(0..=order).map(|i| coefficient(i).coefficients().to_vec()).collect::<Vec<_>>(),
    )
    .normalized()
}

/// Clears one last column for each row but one. What is left of that row, times the pivots, holds
/// the determinants of the cleared columns with each remaining one.
fn eliminate(mut rows: Vec<Vec<Complex64>>) -> Vec<Complex64> {
    let mut determinant = Complex64::ONE;
    while rows.len() > 1 {
        let column = rows[0].len() - 1;
        let last = rows.len() - 1;
        let largest = (0..=last)
            .max_by(|&a, &b| rows[a][column].norm_sqr().total_cmp(&rows[b][column].norm_sqr()));
        let position = largest.unwrap_or(last);
        let pivot = rows.swap_remove(position);
        determinant *= if position == last { pivot[column] } else { -pivot[column] };
        for row in &mut rows {
            let entry = row.pop().unwrap_or_default();
            if entry != Complex64::ZERO {
                row.iter_mut().zip(&pivot).for_each(|(x, p)| *x -= entry / pivot[column] * p);
            }
        }
    }
    rows.concat().iter().map(|x| x * determinant).collect()
}
