use gcrd_ore::{Operator, Polynomial};
use gcrd_solve::{
    Answer, Bezout, Checked, Cofactor, Division, Lclm, LeftAnswer, Note, PolynomialGcd, Primitive,
    Profile, ProfileEntry, Solution, Solutions, Step,
};
use serde_json::{Value, json};

/// The JSON form of a result. Operators are rows, and polynomials are ascending coefficients.
pub trait ToJson {
    /// The value, whose fields are documented with the command line.
    fn to_json(&self) -> Value;
}

/// Implements [`ToJson`] for each type, as the expression after its arrow.
macro_rules! json_forms {
    ($($type:ty: $value:ident => $form:expr;)*) => {
        $(impl ToJson for $type {
            fn to_json(&self) -> Value {
                let $value = self;
                $form
            }
        })*
    };
}

pub(crate) use json_forms;

impl<T: ToJson> ToJson for [T] {
    fn to_json(&self) -> Value {
        self.iter().map(T::to_json).collect()
    }
}

json_forms! {
    Operator: operator => operator.to_rows().into();
    Polynomial: polynomial => Operator::from(polynomial).to_rows().concat().into();
    Note: note => note.to_string().into();
    Cofactor: cofactor => object([
        ("numerator", cofactor.numerator.to_json()),
        ("denominator", cofactor.denominator.to_json()),
    ]);
    Step: step => json!({
        "order": step.order,
        "degree": step.degree,
        "strategy": step.strategy,
        "outcome": step.outcome,
        "value": step.value,
        "work": step.work,
    });
    Answer: answer => with_steps(&answer.steps, object([
        ("status", answer.status.name().into()),
        ("order", answer.order().into()),
        ("gcrd", answer.gcrd.to_json()),
        ("nearby", answer.nearby.to_json()),
        ("cofactors", answer.cofactors.to_json()),
        ("distance", answer.distance.into()),
        ("residual", answer.residual.into()),
        ("condition", answer.condition.into()),
        ("next_order_bound", answer.next_order_bound.into()),
        ("norm", answer.norm.name().into()),
        ("tol", answer.tolerance.into()),
        ("numerical_rank", answer.numerical_rank.into()),
        ("recognized", answer.recognized.as_ref().map(ToJson::to_json).into()),
        ("notes", answer.notes.to_json()),
    ]));
    LeftAnswer: answer => with_steps(&answer.steps, json!({
        "status": answer.status.name(),
        "order": answer.gcld.order(),
        "gcld": answer.gcld.to_json(),
        "nearby": answer.nearby.to_json(),
        "cofactors": answer.cofactors.to_json(),
        "distance": answer.distance,
        "residual": answer.residual,
        "next_order_bound": answer.next_order_bound,
        "norm": answer.norm.name(),
        "tol": answer.tolerance,
        "notes": answer.notes.to_json(),
    }));
    PolynomialGcd: found => with_steps(&found.answer.steps, json!({
        "status": found.answer.status.name(),
        "degree": found.gcd.degree(),
        "gcd": found.gcd.to_json(),
        "nearby": found.nearby.to_json(),
        "cofactors": found.cofactors.to_json(),
        "distance": found.answer.distance,
        "residual": found.answer.residual,
        "condition": found.answer.condition,
        "next_order_bound": found.answer.next_order_bound,
        "norm": found.answer.norm.name(),
        "tol": found.answer.tolerance,
        "notes": found.answer.notes.to_json(),
    }));
    Checked: checked => json!({"operator": checked.operator.to_json(), "residual": checked.residual});
    Division: division => json!({
        "quotient": division.quotient.to_json(),
        "nearby": division.nearby.to_json(),
        "distance": division.distance,
        "residual": division.residual,
        "norm": division.norm.name(),
    });
    Lclm: found => json!({
        "status": found.status.name(),
        "order": found.lclm.order(),
        "lclm": found.lclm.to_json(),
        "cofactors": found.cofactors.to_json(),
        "residual": found.residual,
        "answer": found.answer.to_json(),
    });
    Bezout: found => json!({
        "status": found.status.name(),
        "multipliers": found.multipliers.to_json(),
        "scale": found.scale.to_json(),
        "residual": found.residual,
        "answer": found.answer.to_json(),
    });
    Primitive: found => with_steps(&found.steps, json!({
        "status": found.status.name(),
        "primitive": found.primitive.to_json(),
        "content": found.content.to_json(),
        "nearby": found.nearby.to_json(),
        "distance": found.distance,
        "residual": found.residual,
        "norm": found.norm.name(),
        "tol": found.tolerance,
        "next_order_bound": found.next_order_bound,
        "notes": found.notes.to_json(),
    }));
    ProfileEntry: entry => json!({
        "order": entry.order,
        "lower_bound": entry.lower_bound,
        "distance": entry.distance(),
        "nearest": entry.nearest.as_ref().map(Answer::to_json),
    });
    Profile: profile => json!({
        "entries": profile.entries.to_json(),
        "widest_gap": profile.widest_gap,
        "suggested_tol": profile.suggested_tolerance,
        "norm": profile.norm.name(),
        "notes": profile.notes.to_json(),
    });
    Solution: solution => json!({
        "series": solution.series,
        "values": solution.values,
        "residuals": solution.residuals,
    });
    Solutions: solutions => json!({
        "point": solutions.point,
        "grid": solutions.grid,
        "basis": solutions.basis.to_json(),
    });
}

/// Unlike `json!`, this moves its values, which matters for the results of a large batch.
fn object<const COUNT: usize>(fields: [(&str, Value); COUNT]) -> Value {
    fields.into_iter().collect()
}

fn with_steps(steps: &Option<Vec<Step>>, mut result: Value) -> Value {
    if let Some(steps) = steps {
        result["steps"] = steps.to_json();
    }
    result
}
