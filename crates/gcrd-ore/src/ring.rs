//! Sums, products and adjoints. Products rest on one primitive, left multiplication by D.

use std::ops::{Add, Mul, Neg, Sub};

use crate::Operator;

impl Operator {
    /// D·`self`, by D·p(t) = p(t)·D + p′(t).
    pub fn shifted(&self) -> Self {
        let width = self.degree() + 1;
        let mut shifted = vec![0.0; (self.order() + 2) * width];
        for i in 0..=self.order() {
            let row = self.row(i);
            for (j, (sum, c)) in shifted[i * width..].iter_mut().zip(&row[1..]).enumerate() {
                *sum += (j + 1) as f64 * c;
            }
            shifted[(i + 1) * width..][..width].copy_from_slice(row);
        }
        Self::trimmed(shifted, width)
    }

    /// `self`, D·`self`, D²·`self`, and so on without end.
    pub fn shifts(&self) -> impl Iterator<Item = Self> + use<> {
        // Not `successors`, which would compute one shift ahead of what is asked for.
        let (mut current, mut started) = (self.clone(), false);
        std::iter::repeat_with(move || {
            if std::mem::replace(&mut started, true) {
                current = current.shifted();
            }
            current.clone()
        })
    }

    /// The formal adjoint Σ (−D)ⁱ·pᵢ(t) of Σ pᵢ(t)·Dⁱ. It reverses products.
    pub fn adjoint(&self) -> Self {
        (0..=self.order())
            .rfold(Self::zero(), |sum, i| &Self::from_rows(&[self.row(i)]) - &sum.shifted())
    }

    fn combined(&self, other: &Self, combine: impl Fn(f64, f64) -> f64) -> Self {
        let (order, degree) = (self.order().max(other.order()), self.degree().max(other.degree()));
        Self::from_fn(order, degree, |i, j| {
            combine(self.coefficient(i, j), other.coefficient(i, j))
        })
    }
}

impl Add for &Operator {
    type Output = Operator;

    fn add(self, other: Self) -> Operator {
        self.combined(other, |a, b| a + b)
    }
}

impl Sub for &Operator {
    type Output = Operator;

    fn sub(self, other: Self) -> Operator {
        self.combined(other, |a, b| a - b)
    }
}

impl Neg for &Operator {
    type Output = Operator;

    fn neg(self) -> Operator {
        self.scaled(-1.0)
    }
}

/// Composition: `&a * &b` applies b first.
impl Mul for &Operator {
    type Output = Operator;

    fn mul(self, right: Self) -> Operator {
        let width = self.degree() + right.degree() + 1;
        let mut product = vec![0.0; (self.order() + right.order() + 1) * width];
        let mut spread = Vec::new();
        for (i, shift) in (0..=self.order()).zip(right.shifts()) {
            // At the product's width, multiplying by tʲ is one offset for all rows at once.
            spread.clear();
            for k in 0..=shift.order() {
                spread.resize(k * width, 0.0);
                spread.extend_from_slice(shift.row(k));
            }
            for (j, &a) in self.row(i).iter().enumerate().filter(|term| *term.1 != 0.0) {
                for (sum, b) in product[j..].iter_mut().zip(&spread) {
                    *sum += a * b;
                }
            }
        }
        Operator::trimmed(product, width)
    }
}
