use gcrd_sylvester::Shape;

/// The shape of a cofactor of `factor` in `product`, if there is one.
pub(crate) fn quotient(product: Shape, factor: Shape) -> Option<Shape> {
    Some(Shape {
        order: product.order.checked_sub(factor.order)?,
        degree: product.degree.checked_sub(factor.degree)?,
    })
}
