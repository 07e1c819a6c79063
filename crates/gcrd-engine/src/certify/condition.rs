//! How much the divisor moves with the data, to first order, in a few triangular solves.
//!
//! With J = Q·R the Jacobian, a change y moves the parameters by R⁻¹·Qᵀ·y. So the condition is ‖P·S·R⁻¹‖₂, where S
//! takes the divisor to the user's coordinates at norm 1, and P projects out its scale.

use gcrd_ore::Operator;
use gcrd_poly::{Complex64, euclidean_norm};

use crate::problem::balanced::Balanced;
use crate::problem::binary::{exponent_in, rescale};
use crate::refine::linearization::Linearization;
use crate::refine::model::Model;

/// Enough for two digits, unless two directions are about as sensitive, when either will do.
const POWER_STEPS: usize = 6;

/// The norm of the map from y to the change in the divisor at norm 1, by power iteration. That map
/// is R⁻¹ of the Gauss-Newton system, then the change of coordinates, then a projection.
pub(crate) fn condition(balanced: &Balanced, model: &Model, system: &Linearization) -> f64 {
    let shift = exponent_in(&model.divisor, -balanced.t_exponent);
    let divisor = rescale(&model.divisor, -shift, -balanced.t_exponent);
    let shape = model.shape;
    let field = balanced.ring.field;
    let ones = Operator::from_fn(shape.order, shape.degree, |_, _| 1.0 / divisor.norm());
    let scales = field.repeated(shape.flatten(&rescale(&ones, -shift, -balanced.t_exponent)));
    // The directions in which the divisor only changes its scale or its phase.
    let along_scale = |&unit: &Complex64| field.flatten(shape, &divisor.normalized().scaled(unit));
    let directions: Vec<Vec<f64>> = field.basis().iter().map(along_scale).collect();
    let in_divisor =
        || system.free.iter().copied().take_while(|&index| index < scales.len()).enumerate();
    let mut vector = vec![1.0; system.reduced.len()];
    let (mut image, mut gain) = (vec![0.0; scales.len()], 0.0);
    for _ in 0..POWER_STEPS {
        let length = euclidean_norm(vector.iter().copied());
        vector.iter_mut().for_each(|x| *x /= length);
        system.factored.solve_triangle(&mut vector);
        image.fill(0.0);
        in_divisor().for_each(|(position, index)| image[index] = vector[position] * scales[index]);
        for direction in &directions {
            let along: f64 = image.iter().zip(direction).map(|(x, h)| x * h).sum();
            image.iter_mut().zip(direction).for_each(|(x, h)| *x -= along * h);
        }
        gain = euclidean_norm(image.iter().copied());
        if gain == 0.0 {
            break;
        }
        vector.fill(0.0);
        in_divisor()
            .for_each(|(position, index)| vector[position] = image[index] / gain * scales[index]);
        system.factored.solve_triangle_transposed(&mut vector);
    }
    gain * balanced.to_balanced(1.0)
}
