use crate::Operator;

impl Operator {
    /// Applies the operator to the power series Σ `series[n]`·tⁿ.
    ///
    /// Returns the coefficients that the given ones determine: `order()` fewer.
    ///
    /// ```
    /// let annihilator = gcrd_ore::Operator::from_rows(&[[-1.0], [1.0]]); // D - 1
    /// assert_eq!(annihilator.apply_to_series(&[1.0, 1.0, 0.5]), [0.0, 0.0]);
    /// ```
    pub fn apply_to_series(&self, series: &[f64]) -> Vec<f64> {
        let mut image = vec![0.0; series.len().saturating_sub(self.order())];
        let mut derivative = series.to_vec();
        for i in 0..=self.order() {
            for (j, c) in self.row(i).iter().enumerate() {
                for (sum, y) in image.iter_mut().skip(j).zip(&derivative) {
                    *sum += c * y;
                }
            }
            derivative = derivative.iter().enumerate().skip(1).map(|(n, y)| n as f64 * y).collect();
        }
        image
    }
}
