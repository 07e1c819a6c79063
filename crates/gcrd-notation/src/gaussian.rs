//! The numbers of the reader: fractions with a real and an imaginary part.

use std::ops::{AddAssign, Mul, Neg};

use dashu_ratio::RBig;

/// A Gaussian rational. A real one costs little more than its fraction.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Gaussian {
    re: RBig,
    /// The imaginary part, unless it is zero.
    im: Option<Box<RBig>>,
}

impl Gaussian {
    pub(crate) fn new(re: RBig, im: RBig) -> Self {
        Self { re, im: (!im.is_zero()).then(|| Box::new(im)) }
    }

    /// The imaginary unit.
    pub(crate) fn i() -> Self {
        Self::new(RBig::ZERO, RBig::ONE)
    }

    pub(crate) fn re(&self) -> &RBig {
        &self.re
    }

    pub(crate) fn im(&self) -> &RBig {
        self.im.as_deref().unwrap_or(const { &RBig::ZERO })
    }

    /// The real part, and then the imaginary part unless it is zero.
    pub(crate) fn parts(&self) -> impl Iterator<Item = &RBig> {
        [&self.re].into_iter().chain(self.im.as_deref())
    }

    pub(crate) fn is_real(&self) -> bool {
        self.im.is_none()
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.is_real() && self.re.is_zero()
    }

    pub(crate) fn is_one(&self) -> bool {
        self.is_real() && self.re.is_one()
    }

    /// The number, if it is real.
    pub(crate) fn into_real(self) -> Option<RBig> {
        self.is_real().then_some(self.re)
    }

    /// The modulus, roughly.
    pub(crate) fn modulus(&self) -> f64 {
        self.parts().map(RBig::to_f64_fast).fold(0.0, f64::hypot)
    }

    /// The inverse of a number that is not zero.
    pub(crate) fn inverse(&self) -> Self {
        let Some(im) = self.im.as_deref() else { return (RBig::ONE / &self.re).into() };
        let norm = self.re.sqr() + im.sqr();
        Self::new(&self.re / &norm, -im / norm)
    }
}

impl From<RBig> for Gaussian {
    fn from(re: RBig) -> Self {
        Self { re, im: None }
    }
}

impl AddAssign for Gaussian {
    fn add_assign(&mut self, other: Self) {
        self.re += other.re;
        if let Some(im) = other.im {
            let sum = self.im() + *im;
            *self = Self::new(std::mem::take(&mut self.re), sum);
        }
    }
}

impl Neg for Gaussian {
    type Output = Self;

    fn neg(self) -> Self {
        Self { re: -self.re, im: self.im.map(|im| Box::new(-*im)) }
    }
}

impl Mul for &Gaussian {
    type Output = Gaussian;

    fn mul(self, other: Self) -> Gaussian {
        if self.is_real() && other.is_real() {
            return (&self.re * &other.re).into();
        }
        let re = &self.re * &other.re - self.im() * other.im();
        Gaussian::new(re, &self.re * other.im() + self.im() * &other.re)
    }
}
