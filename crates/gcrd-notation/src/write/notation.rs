/// A notation to write in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// `t^2*D^2 + 1`
    #[default]
    Text,
    /// `[[1], [0], [0, 0, 1]]`
    Json,
    /// `t^2*Dt^2 + 1`, for ore_algebra, which takes fractions but no floats
    Sage,
    /// `t**2*Derivative(y(t), (t, 2)) + y(t)`
    SymPy,
    /// `t^2*Dt^2 + 1`, for DEtools
    Maple,
    /// `t^2*y''[t] + y[t]`
    Mathematica,
    /// `t^{2} \partial_{t}^{2} + 1`
    Latex,
}

impl Notation {
    /// The names that [`Notation::from_name`] knows.
    pub const NAMES: &[&str] = &["text", "json", "sage", "sympy", "maple", "mathematica", "latex"];

    /// The notation with this lower-case name.
    pub fn from_name(name: &str) -> Option<Self> {
        let all = [
            Self::Text,
            Self::Json,
            Self::Sage,
            Self::SymPy,
            Self::Maple,
            Self::Mathematica,
            Self::Latex,
        ];
        Self::NAMES.iter().zip(all).find(|pair| *pair.0 == name).map(|pair| pair.1)
    }
}
