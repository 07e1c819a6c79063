//! Content removal: dividing an operator by the polynomial that all its coefficients share.

use gcrd_ore::Operator;
use gcrd_poly::{DivisionError, Polynomial, divide_by_fft};
use gcrd_svd::Qr;
use gcrd_sylvester::{Shape, right_factor_matrix};
use ndarray::{Array2, ShapeBuilder};

/// Alternating least-squares passes that polish a candidate for the primitive part.
const POLISH_PASSES: usize = 3;

/// Content removal for an operator whose primitive part is known to be monic: FFT division of
/// every coefficient by the leading one.
///
/// Coefficients below `threshold` times the norm count as artifacts, before and after dividing.
pub fn divide_by_leading(operator: &Operator, threshold: f64) -> Result<Operator, DivisionError> {
    let without_artifacts = |operator: &Operator| {
        let least = threshold * operator.norm();
        operator.map(|_, _, c| if c.abs() < least { 0.0 } else { c })
    };
    let cleaned = without_artifacts(operator);
    let leading = cleaned.polynomial(operator.order());
    let mut rows = Vec::new();
    for i in 0..operator.order() {
        rows.push(divide_by_fft(&cleaned.polynomial(i), &leading)?.coefficients().to_vec());
    }
    let lower = without_artifacts(&Operator::from_rows(&rows));
    Ok(&lower + &Operator::monomial(operator.order(), 0))
}

/// Content removal where the leading coefficient is unknown, by an approximate GCD of all
/// coefficients at once.
///
/// Returns the operator P of least degree, at norm 1, for which some polynomial c has
/// ‖`operator` − c·P‖ ≤ `tolerance`·‖`operator`‖.
pub fn primitive_part(operator: &Operator, tolerance: f64) -> Operator {
    let operator = operator.normalized();
    let (order, degree) = (operator.order(), operator.degree());
    let rows: Vec<Polynomial> = (0..=order).map(|i| operator.polynomial(i)).collect();
    let pivot = (0..=order).max_by(|&a, &b| rows[a].norm().total_cmp(&rows[b].norm())).unwrap_or(0);

    // P is proportional to the operator exactly when rows[pivot]·Pᵢ = rows[i]·P[pivot] for all i.
    let equations = Shape { order, degree: 2 * degree };
    let mut qr = Qr::new(Array2::zeros((equations.dimension(), 0)).view());
    for power in 0..degree {
        let mut block = Array2::zeros((equations.dimension(), order + 1).f());
        for i in (0..=order).filter(|&i| i != pivot) {
            for j in 0..=degree {
                block[[equations.index(i, j + power), i]] = rows[pivot].coefficient(j);
                block[[equations.index(i, j + power), pivot]] = -rows[i].coefficient(j);
            }
        }
        qr.extend(block.view());
        let (misfit, vector) = qr.null_vector(&vec![1.0; qr.columns()]);
        // A perturbation of the operator changes these equations by at most this factor.
        if misfit <= tolerance * 2.0 * ((power + 1) as f64).sqrt() {
            let candidate = Operator::from_fn(order, power, |i, j| vector[j * (order + 1) + i]);
            let (primitive, residual) = polish(&operator, candidate);
            if residual <= tolerance {
                return primitive.normalized();
            }
        }
    }
    operator
}

fn polish(operator: &Operator, mut primitive: Operator) -> (Operator, f64) {
    let whole = Shape::of(operator);
    let row = Shape { order: 0, ..whole };
    let content_shape = Shape { order: 0, degree: whole.degree - primitive.degree() };
    let primitive_row = Shape { order: 0, degree: primitive.degree() };
    let mut content = Operator::one();
    for _ in 0..POLISH_PASSES {
        let by_primitive = Qr::new(right_factor_matrix(&primitive, content_shape, whole).view());
        content = content_shape.operator(&by_primitive.solve(&whole.flatten(operator)));
        let by_content = Qr::new(right_factor_matrix(&content, primitive_row, row).view());
        let rows: Vec<_> = (0..=whole.order).map(|i| by_content.solve(operator.row(i))).collect();
        primitive = Operator::from_rows(&rows);
    }
    let residual = (operator - &(&content * &primitive)).norm();
    (primitive, residual)
}
