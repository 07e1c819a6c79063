//! What a [`Solver`](crate::Solver) returns. All its coefficients are integers, and a polynomial is an
//! operator of order 0.

use crate::Operator;

/// A factor with a polynomial denominator. The two share no content.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cofactor<T = Operator> {
    /// The operator that the denominator divides.
    pub numerator: T,
    /// A polynomial whose highest coefficient is positive.
    pub denominator: T,
}

/// For each operator f, denominator·f = numerator·`divisor`. For a left divisor,
/// f·denominator = `divisor`·numerator.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CommonDivisor<T = Operator> {
    /// The greatest common divisor, free of content and with a positive highest term.
    pub divisor: T,
    /// The cofactor of each operator.
    pub cofactors: Vec<Cofactor<T>>,
}

/// For each operator f, denominator·`multiple` = numerator·f.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CommonMultiple {
    /// The least common multiple, free of content and with a positive highest term.
    pub multiple: Operator,
    /// The cofactor of each operator.
    pub cofactors: Vec<Cofactor>,
}

/// Σ `multipliers[k]`·fₖ = `scale`·`gcrd.divisor`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bezout {
    /// The GCRD, with its cofactors.
    pub gcrd: CommonDivisor,
    /// The multiplier of each operator. For a pair they have the least orders and degrees.
    pub multipliers: Vec<Operator>,
    /// A polynomial that shares no content with the multipliers.
    pub scale: Operator,
}

impl Cofactor {
    /// The factor with these parts, as they are.
    pub fn new(numerator: Operator, denominator: Operator) -> Self {
        Self { numerator, denominator }
    }
}

impl CommonDivisor {
    /// The result with these parts, as they are.
    pub fn new(divisor: Operator, cofactors: Vec<Cofactor>) -> Self {
        Self { divisor, cofactors }
    }
}

/// What the terms of a sequence show of its equations.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Annihilation {
    /// The least equation that a long run of the terms confirms.
    pub annihilator: Option<Annihilator>,
    /// Pairs of an order and a degree up to which no equation holds for all terms. That is proved.
    pub excluded: Vec<(usize, usize)>,
    /// Whether the search used all the terms. If not, the limit on work ended it.
    pub is_exhaustive: bool,
}

/// An equation, and how it fares on the given terms. Of later ones nothing is known.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Annihilator {
    /// The equation, in integers without a common factor.
    pub operator: Operator,
    /// For each instance of the equation that fails, the index of its last term.
    pub failures: Vec<i64>,
    /// The number of instances that hold beyond those that determine it, without those that read 0 = 0.
    pub spare: usize,
}

impl Annihilator {
    /// An equation is taken up once this many instances confirm it. With two, short sequences of small
    /// integers often fit one by chance.
    pub const LEAST_SPARE: usize = 3;
}
