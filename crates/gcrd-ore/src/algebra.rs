//! The commutation rule of each ring, and the products that rest on it.

use crate::Operator;

/// How the generator X commutes with the variable: X·p = σ(p)·X + δ(p).
///
/// Its methods take an [`Operator`] for a mere table of coefficients.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algebra {
    /// D·t = t·D + 1.
    Differential,
    /// S·n = (n + 1)·S.
    Shift,
}

impl Algebra {
    /// The name in JSON and on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Differential => "differential",
            Self::Shift => "shift",
        }
    }

    /// The rule, for ascending coefficients of any kind: adds δ(`p`) to `rest`, which is no shorter,
    /// and replaces `p` by σ(`p`). `add(sum, k, x)` must add k·x to the sum.
    #[inline]
    pub fn commute<T>(self, p: &mut [T], rest: &mut [T], add: impl Fn(&mut T, usize, &T)) {
        match self {
            Self::Differential => {
                for (j, (sum, c)) in rest.iter_mut().zip(p.iter().skip(1)).enumerate() {
                    add(sum, j + 1, c);
                }
            }
            // Horner's scheme gives p(n + 1) by additions alone.
            Self::Shift => {
                let length = p.len();
                for j in (1..length).flat_map(|first| (first..length).rev()) {
                    let (lower, upper) = p.split_at_mut(j);
                    add(&mut lower[j - 1], 1, &upper[0]);
                }
            }
        }
    }

    /// The rule in closed form: the terms of Xⁱ·tᵐ after the first, tᵐ·Xⁱ. Each comes as its powers of X and t, and
    /// as the fraction by which its coefficient differs from the one before.
    pub fn reordered(self, i: u32, m: u32) -> impl Iterator<Item = ((u32, u32), (u64, u64))> {
        // Leibniz's rule for D, and the binomial theorem in (n + i)ᵐ·Sⁱ.
        let order = move |l: u32| if self == Self::Differential { i - l } else { i };
        (0..m).take_while(move |&l| order(l) > 0).map(move |l| {
            ((order(l + 1), m - l - 1), (u64::from(order(l)) * u64::from(m - l), u64::from(l + 1)))
        })
    }

    /// X·`operator`.
    pub fn shifted(self, operator: &Operator) -> Operator {
        let width = operator.degree() + 1;
        let mut shifted = vec![0.0; (operator.order() + 2) * width];
        for i in 0..=operator.order() {
            let (rest, raised) = shifted[i * width..][..2 * width].split_at_mut(width);
            raised.copy_from_slice(operator.row(i));
            self.commute(raised, rest, |sum, k, c| *sum += k as f64 * c);
        }
        Operator::trimmed(shifted, width)
    }

    /// `operator`, X·`operator`, X²·`operator`, and so on without end.
    pub fn shifts(self, operator: &Operator) -> impl Iterator<Item = Operator> + use<> {
        // Not `successors`, which would compute one shift ahead of what is asked for.
        let (mut current, mut started) = (operator.clone(), false);
        std::iter::repeat_with(move || {
            if std::mem::replace(&mut started, true) {
                current = self.shifted(&current);
            }
            current.clone()
        })
    }

    /// `operator`·t.
    pub fn times_variable(self, operator: &Operator) -> Operator {
        let width = operator.degree() + 2;
        let mut product = vec![0.0; (operator.order() + 1) * width];
        for i in 0..=operator.order() {
            product[i * width + 1..][..width - 1].copy_from_slice(operator.row(i));
            for ((order, _), (factor, _)) in self.reordered(i as u32, 1) {
                let sums = product[order as usize * width..].iter_mut();
                sums.zip(operator.row(i)).for_each(|(sum, c)| *sum += factor as f64 * c);
            }
        }
        Operator::trimmed(product, width)
    }

    /// The product, which applies `right` first.
    pub fn multiply(self, left: &Operator, right: &Operator) -> Operator {
        let width = left.degree() + right.degree() + 1;
        let mut product = vec![0.0; (left.order() + right.order() + 1) * width];
        let mut spread = Vec::new();
        for (i, shift) in (0..=left.order()).zip(self.shifts(right)) {
            // At the product's width, multiplying by tʲ is one offset for all rows at once.
            spread.clear();
            for k in 0..=shift.order() {
                spread.resize(k * width, 0.0);
                spread.extend_from_slice(shift.row(k));
            }
            for (j, &a) in left.row(i).iter().enumerate().filter(|term| *term.1 != 0.0) {
                for (sum, b) in product[j..].iter_mut().zip(&spread) {
                    *sum += a * b;
                }
            }
        }
        Operator::trimmed(product, width)
    }

    /// Whether the adjoint gives tʲXⁱ a minus sign, as it turns it into Xⁱtʲ.
    pub fn adjoint_negates(self, i: usize, j: usize) -> bool {
        (if self == Self::Differential { i } else { j }) % 2 == 1
    }

    /// The involution that reverses products: Σ (−D)ⁱ·pᵢ(t), or Σ Sⁱ·pᵢ(−n). The latter is the usual
    /// adjoint, in S⁻¹, with n running backwards.
    pub fn adjoint(self, operator: &Operator) -> Operator {
        let signed = operator.map(|i, j, c| if self.adjoint_negates(i, j) { -c } else { c });
        (0..=operator.order()).rfold(Operator::zero(), |sum, i| {
            &Operator::from_rows(&[signed.row(i)]) + &self.shifted(&sum)
        })
    }
}
