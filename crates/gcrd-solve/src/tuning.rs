//! Every threshold of the search, by the module that uses it.
//!
//! None affects what is proved: a bad value costs time or an answer, never truth. The constants of
//! the rule and of the allowances for rounding stand beside their proofs instead. Work is in
//! floating-point operations.

/// The most work for one problem, beside its first sample: a second or two.
pub(crate) const WORK_LIMIT: f64 = 6e10;

/// No equation is measured against less than this share, whose square is still a normal number.
pub(crate) const LEAST_SIZE: f64 = 1e-140;

pub(crate) mod sizes {
    /// No envelope exceeds the norm by this factor, so a coefficient this far above dust needs no look.
    pub(crate) const ENVELOPE_OVER_NORM: f64 = 1e6;

    /// With flat uncertainties, the signal is strongest on these circles whatever the data.
    pub(crate) const FLAT_RADII: (f64, f64) = (0.25, 2.0);

    /// On the first circle, the powers of t that no shift differentiates away are still this large.
    pub(crate) const LEAST_VISIBLE: f64 = 0.05;

    /// In a linear estimate, every coefficient is this uncertain at least, relative to its size.
    pub(crate) const LEAST_UNCERTAINTY: f64 = 1e-3;

    /// Storing, scaling and multiplying a coefficient rounds it about this often.
    pub(crate) const ROUNDINGS: f64 = 8.0;
}

pub(crate) mod frame {
    /// Slacks are multiples of the softness, and must still have a square.
    pub(crate) const LEAST_SOFTNESS: f64 = 1e-60;
}

pub(crate) mod reading {
    /// Coefficients of well-scaled floating-point data lie above this share of the norm, and their
    /// rounding dust lies below the tolerance for exact data.
    pub(crate) const WELL_SCALED: f64 = 1e-9;
}

pub(crate) mod sampler {
    /// Steps by this fraction of the half circle never repeat, and spread evenly however many there are.
    pub(crate) const GOLDEN_STEP: f64 = 0.618_033_988_749_895;

    /// A fixed coefficient counts as this uncertain, relative to itself, so that its row has a scale.
    pub(crate) const LEAST_UNCERTAINTY: f64 = 1e-3;

    /// Each doubling of the radius turns the points by this share, so that circles share no direction.
    pub(crate) const CIRCLE_TURN: f64 = 0.29;

    /// Every null vector has at least this weight in a random mixture of them.
    pub(crate) const LEAST_WEIGHT: f64 = 0.2;

    /// The memory for samples, and what each takes for an entry of V: two complex factors.
    pub(crate) const KEPT_BYTES: usize = crate::types::limits::MEMORY_BYTES / 4;
    pub(crate) const BYTES_PER_ENTRY: usize = 32;

    /// The work of an SVD for each entry and column, and of scaling and evaluating for each entry.
    pub(crate) const REAL_SVD_COST: f64 = 10.0;
    pub(crate) const COMPLEX_SVD_COST: f64 = 100.0;
    pub(crate) const SAMPLE_ENTRY_COST: f64 = 2000.0;
}

pub(crate) mod edges {
    /// A gap of this factor makes a degree worth trying first.
    pub(crate) const TELLING_GAP: f64 = 3.0;

    /// Below this share of its edge, the corner coefficient cannot fix the edges' relative scale.
    pub(crate) const LEAST_CORNER: f64 = 0.02;
}

pub(crate) mod ladder {
    /// A misfit that falls by this factor in one degree is tried before any higher degree is computed.
    pub(crate) const SHARP_FALL: f64 = 1e3;

    /// A misfit this small is rounding, so no higher degree can fit better.
    pub(crate) const EXACT_MISFIT: f64 = 1e-15;

    /// With nothing to fall from, degree 0 is sharp below this misfit.
    pub(crate) const SHARP_FIRST_MISFIT: f64 = 1e-12;

    /// A misfit this low has met the noise once it falls by less than the factor over four degrees.
    pub(crate) const NOISE_MISFIT: f64 = 1e-6;
    pub(crate) const LEVEL_FALL: f64 = 3.0;

    /// The fall that is assumed past the last rung.
    pub(crate) const UNSEEN_FALL: f64 = 2.0;

    /// The least null vectors at a point; a constant matrix has one point only, and needs more there.
    pub(crate) const LEAST_VECTORS: usize = 2;
    pub(crate) const LEAST_CONSTANT_VECTORS: usize = 24;
}

pub(crate) mod structured {
    /// Balancing and shearing both gain little after this many sweeps.
    pub(crate) const SWEEPS: usize = 5;

    /// Shears mix each index with this many of the last, whose singular values are the smallest.
    pub(crate) const SHEARED: usize = 3;

    /// A shear takes less than the Newton step, since the norm is quartic in it.
    pub(crate) const SHEAR_DAMPING: f64 = 1.5;
}

pub(crate) mod tightening {
    /// The structured bound is rarely more than this above the plain one.
    pub(crate) const STRUCTURE_GAIN: f64 = 1e4;

    /// The most work for one round of structured bounds.
    pub(crate) const STRUCTURED_WORK: f64 = 1e9;

    /// Its work for each coefficient: this times the cube of the columns, and this much whatever the size.
    pub(crate) const STRUCTURED_COST: (f64, f64) = (8.0, 1e4);

    /// At infinity it costs the fourth power of the columns, so it is left out above this many.
    pub(crate) const MOST_EDGE_COLUMNS: usize = 100;

    /// The sharpened bound is rarely more than this above the structured one, and costs this many times it.
    pub(crate) const SHARPENING_GAIN: f64 = 3.0;
    pub(crate) const SHARPENING_COST: f64 = 10.0;

    /// The points on each circle, and how many of the best get the structured bound: at first, and in
    /// the wide search.
    pub(crate) const NEAR_POINTS: (usize, usize) = (2, 2);
    pub(crate) const WIDE_POINTS: (usize, usize) = (4, 12);

    /// The wide search covers at least these radii, and adds circles these factors beyond either end.
    pub(crate) const WIDE_RADII: (f64, f64) = (0.25, 2.0);
    pub(crate) const FAR_FACTORS: [f64; 3] = [3.0, 10.0, 100.0];

    /// More shifts often raise the singular values. Half of up to this many are added, and then three halves.
    pub(crate) const MOST_EXTRA_SHIFTS: usize = 24;

    /// The most work for the samples with one number of shifts.
    pub(crate) const SAMPLING_WORK: f64 = 5e8;

    /// How many peaks are sought, the most that one usually gains, and the most work for one.
    pub(crate) const PEAKS: usize = 4;
    pub(crate) const PEAK_GAIN: f64 = 10.0;
    pub(crate) const PEAK_WORK: f64 = 2e8;

    /// The first and the least step in log z. A step must gain this factor, or it is halved.
    pub(crate) const PEAK_STEPS: (f64, f64) = (0.3, 0.01);
    pub(crate) const LEAST_STEP_GAIN: f64 = 1.01;
}

pub(crate) mod starts {
    /// A ladder takes at least this many points on each circle, and this many equations for each unknown.
    pub(crate) const LEAST_POINTS: usize = 2;
    pub(crate) const OVERSAMPLING: f64 = 4.0;
}

pub(crate) mod degrees {
    /// The rungs of each ladder in one turn, after which the other orders get theirs.
    pub(crate) const RUNGS_A_TURN: usize = 3;
}

pub(crate) mod lifting {
    /// A lift is given up if this many steps leave its shells this many times above the limit.
    pub(crate) const MOST_STEPS: usize = 2;
    pub(crate) const REACH: f64 = 30.0;
}

pub(crate) mod cofactors {
    /// Cofactors count as small up to this many unknowns, or up to the coefficients of an input over this.
    pub(crate) const MOST_UNKNOWNS: usize = 64;
    pub(crate) const SHARE_OF_COEFFICIENTS: usize = 4;

    /// A relation holds if its misfit is below this many times what the limit explains.
    pub(crate) const NOISE_REACH: f64 = 3.0;

    /// A misfit that falls by this factor in one degree marks that degree. The first falls from this.
    pub(crate) const CLEAR_FALL: f64 = 1e3;
    pub(crate) const FIRST_MISFIT: f64 = 0.1;

    /// A fall by this factor makes the cofactors of that degree worth fitting h to.
    pub(crate) const TELLING_FALL: f64 = 10.0;

    /// No refinement is spent on a fit further away than this.
    pub(crate) const HOPEFUL: f64 = 0.5;

    /// Noise can hide the last degrees of a relation, so this many are tried.
    pub(crate) const MOST_STARTS: usize = 3;
}

pub(crate) mod relation {
    /// Sinkhorn's scaling only has to give a first solution.
    pub(crate) const SWEEPS: usize = 6;

    /// For the weights, no unknown counts as smaller than this share of all.
    pub(crate) const LEAST_SHARE: f64 = 1e-3;

    /// The sweeps and both passes cost as much as this many factorizations.
    pub(crate) const PASSES_COST: usize = 4;
}

pub(crate) mod arrow {
    /// A band pays for its larger matrix once it is this many times narrower.
    pub(crate) const BAND_ADVANTAGE: usize = 2;

    /// This many columns of a band are assembled at once: few enough to stay in the cache.
    pub(crate) const PANEL_WIDTH: usize = 8;
}

pub(crate) mod hops {
    /// How many of the deepest minima are explored.
    pub(crate) const EXPLORED: usize = 2;

    /// The most by which a random hop changes a coefficient, relative to itself.
    pub(crate) const SPREAD: f64 = 0.5;

    /// The rounds of hops in one turn, after which the other orders get theirs.
    pub(crate) const ROUNDS_A_TURN: usize = 2;
}

pub(crate) mod leads {
    /// Minima of one shape whose objectives agree this well count as one.
    pub(crate) const SAME_DEPTH: f64 = 0.1;
}

pub(crate) mod landing {
    /// How many degrees are tried after the landing or a fit, and how many are looked at in all.
    pub(crate) const MOST_TRIES: usize = 4;
    pub(crate) const MOST_RUNGS: usize = 8;

    /// A divisor with a misfit this low is right, or one degree short.
    pub(crate) const NEARLY_RIGHT: f64 = 1e-6;

    /// The ladder ends at this multiple of the inputs' degree, plus this much.
    pub(crate) const MOST_DEGREE: (usize, usize) = (4, 8);

    /// A landed tuple has little noise, but a long ladder: more points, with fewer equations each.
    pub(crate) const LEAST_POINTS: usize = 3;
    pub(crate) const OVERSAMPLING: f64 = 2.0;
}

pub(crate) mod landed_tuple {
    /// Convergence is nearly quadratic, so more steps mean failure.
    pub(crate) const MOST_STEPS: usize = 14;

    /// Equations for each unknown.
    pub(crate) const OVERSAMPLING: usize = 3;

    /// The damping relative to the residual. Redundant equations have singular values of the
    /// residual's size, which must not be inverted.
    pub(crate) const DAMPING: f64 = 3.0;

    /// Less damping than this amplifies rounding.
    pub(crate) const LEAST_DAMPING: f64 = 3e-8;

    /// A landing must reach rounding, or shrink the residual by this factor.
    pub(crate) const LANDED: f64 = 1e-3;

    /// The bound on rounding is pessimistic: a residual within the first multiple of it has landed, and
    /// one below the second can gain no more.
    pub(crate) const NEAR_ROUNDING: f64 = 10.0;
    pub(crate) const UNDER_ROUNDING: f64 = 0.02;

    /// A step is idle unless it shrinks the residual to this share, and this many idle ones end a landing.
    pub(crate) const PROGRESS: f64 = 0.7;
    pub(crate) const MOST_IDLE_STEPS: usize = 2;

    /// A landing is no shortest way, so it may go this many times the limit.
    pub(crate) const DETOUR: f64 = 3.0;

    /// The least points on each circle.
    pub(crate) const LEAST_POINTS: usize = 3;
}

pub(crate) mod refine {
    /// Equations whose root-mean-square error, relative to their terms, is below this hold to rounding.
    pub(crate) const HOLDING_ERROR: f64 = 4.0 * f64::EPSILON;

    /// The error that is still accepted once the slack can shrink no further.
    pub(crate) const ACCEPTED: f64 = 1e-13;

    /// Below this slack, rounding in the constraints drowns the other equations.
    pub(crate) const LEAST_SLACK: f64 = 1e-11;

    /// The slack where every coefficient is free: it then has no effect.
    pub(crate) const IDLE_SLACK: f64 = 1e-9;

    /// A close start begins at this share of the slack that would just suffice at the limit.
    pub(crate) const CLOSE_SLACK: f64 = 0.03;

    /// Cancellation that leaves more rounding than this in the objective leaves no answer either.
    pub(crate) const MOST_ROUNDING: f64 = 1e-9;

    /// Input whose error is below this satisfies the equations as it is.
    pub(crate) const EXACT_ERROR: f64 = f64::EPSILON;

    /// The slack shrinks to this share of what should just suffice.
    pub(crate) const SLACK_MARGIN: f64 = 1.0 / 3.0;

    /// In one stage it shrinks by at most this share of itself as a factor, but always by the second.
    pub(crate) const SLACK_FALL: (f64, f64) = (0.1, 1e-2);

    /// A start is dropped if its approach ends this many times above the limit, and is not small either.
    pub(crate) const HOPELESS: f64 = 30.0;
    pub(crate) const SMALL_OBJECTIVE: f64 = 1e-3;
}

pub(crate) mod descent {
    /// Descents along a curved valley take a few dozen steps; none that succeeds takes this many.
    pub(crate) const MOST_STEPS: usize = 150;

    /// How far a descent goes: until a step can remove no more than this share of the squared objective.
    pub(crate) const ROUGH: f64 = 1e-3;
    pub(crate) const FINE: f64 = 1e-10;

    /// A relative step this small is linear to rounding: if it does not help, nothing will.
    pub(crate) const LINEAR_STEP: f64 = 1e-8;

    /// After a full step this small, the Jacobian is as good as new.
    pub(crate) const SHORT_STEP: f64 = 1e-4;

    /// How often one step is shortened before the descent counts as stuck.
    pub(crate) const MOST_RETRIES: usize = 10;

    /// Above the limit, a descent is abandoned if its last steps together gained less than this factor.
    pub(crate) const STALL_GAIN: f64 = 1.3;
    pub(crate) const STALL_STEPS: usize = 3;

    /// Under flat weights a good descent gains steadily, so this far above the limit it must gain more.
    pub(crate) const FAR: f64 = 1e4;
    pub(crate) const FAR_STALL_GAIN: f64 = 2.2;

    /// Near the limit, a descent goes on if this many more stretches like the last would reach it.
    pub(crate) const HOPEFUL_STRETCHES: i32 = 10;

    /// A stretch that gains less than this many times the precision has converged.
    pub(crate) const CONVERGED_GAIN: f64 = 10.0;

    /// A step went as predicted if its cost is right to this share, and to this share of the rounding.
    pub(crate) const AS_PREDICTED: (f64, f64) = (1e-8, 0.125);

    /// The damping falls by the first factor after a success, and rises by the second after a failure.
    pub(crate) const DAMPING_FACTORS: (f64, f64) = (3.0, 4.0);

    /// Damping that costs less than this share of what a step can gain is dropped.
    pub(crate) const IDLE_DAMPING: f64 = 0.02;
}

pub(crate) mod denominators {
    /// How many sets of denominators are tried for one divisor.
    pub(crate) const MOST_TRIES: usize = 10;

    /// An error above this says that the divisor is wrong, not a denominator.
    pub(crate) const WRONG_DIVISOR: f64 = 0.01;

    /// The slack at which candidates for a denominator are compared.
    pub(crate) const COMPARISON_SLACK: f64 = 1e-2;

    /// Noise splits a multiple root, so one whose imaginary part is below this share counts as real.
    pub(crate) const NEARLY_REAL: f64 = 0.1;
}

pub(crate) mod simplify {
    /// Coefficients below this share of their envelope are tried as zeros.
    pub(crate) const TRIAL_ZERO: f64 = 1e-10;

    /// A root at which some row keeps more than this share of its terms is no root of content.
    pub(crate) const LARGEST_CONTENT_TOLERANCE: f64 = 0.05;

    /// The roots of a polynomial cost as much as this many square factorizations.
    pub(crate) const ROOTS_COST: usize = 20;

    /// Below this distance, a higher degree that gains less than the margin is merely fitting noise.
    pub(crate) const SMALL_DISTANCE: f64 = 3e-3;

    /// The margins below that distance and above it.
    pub(crate) const MARGINS: (f64, f64) = (1.5, 1.001);
}

pub(crate) mod certify {
    /// Coefficients of the factors below this share of their size are rounding, if the rule agrees.
    pub(crate) const ROUNDING_DUST: f64 = 1e-13;

    /// Coefficients whose terms are below this many times the distance may be noise around a zero.
    pub(crate) const NOISE_REACH: f64 = 10.0;

    /// The least and the largest share of an equation that is tried as such noise.
    pub(crate) const NOISE_SHARES: (f64, f64) = (1e-11, 1e-3);

    /// Factors with no coefficient below this many times that share of its size have no such noise.
    pub(crate) const DUST_MARGIN: f64 = 30.0;

    /// A term of the leading row is noise below this many times the error, and this share of the largest.
    pub(crate) const NOISY_LEAD: (f64, f64) = (30.0, 0.1);
}

pub(crate) mod polish {
    /// Each step gains a few digits on the smallest equation, and doubles have about 16 to gain.
    pub(crate) const MOST_STEPS: usize = 16;

    /// The first steps may overshoot, but a polish that stays above the limit this long has failed.
    pub(crate) const MOST_STEPS_ABOVE: usize = 4;

    /// Equations hold once their errors are below this share of their terms: a tenth of the rule's.
    pub(crate) const HOLDS: f64 = 1e-14;

    /// The distance has settled once a step changes it by less than this share.
    pub(crate) const STEADY: f64 = 1e-2;

    /// An equation with nothing on its left may consist of dust alone, which must not be fitted to its
    /// own size. So it starts from the refinement's size, and that shrinks by this factor a step.
    pub(crate) const FLOOR_DECAY: f64 = 1e-4;

    /// The errors are the distance times the square of the slack. The slack starts at this share of
    /// what would leave them at rounding, and shrinks by this factor when they stall. Any less
    /// amplifies the rounding in redundant equations.
    pub(crate) const TIGHTENING: f64 = 0.25;
    pub(crate) const LEAST_SLACK: f64 = 1e-9;

    /// Errors that fall by less than this factor have stalled. An error above this share of its terms
    /// means that they do not cancel, so one of them is dust.
    pub(crate) const STALLED: f64 = 0.1;

    /// The share below which a term is dust grows by this factor while some remains, within these ends.
    pub(crate) const DUST_GROWTH: f64 = 1e3;
    pub(crate) const DUST_SHARES: (f64, f64) = (1e-14, 1e-3);

    /// It grows no further than the distance, or than this where the distance is rounding.
    pub(crate) const DUST_AT_ROUNDING: f64 = 1e-13;
}

pub(crate) mod condition {
    /// Enough for two digits, unless two directions are about as sensitive, when either will do.
    pub(crate) const POWER_STEPS: usize = 6;
}

pub(crate) mod notes {
    /// A leading coefficient that shrinks by this factor has collapsed.
    pub(crate) const COLLAPSE: f64 = 1e-4;

    /// A factor that the tolerance can move by this share of its norm says little.
    pub(crate) const POORLY_DETERMINED: f64 = 0.1;

    /// A coefficient that changes by this share of itself is lost.
    pub(crate) const WIPED_OUT: f64 = 0.9;
}

pub(crate) mod search {
    /// A search that shows no promise ends after this much work, or else this many first samples.
    pub(crate) const PATIENCE: (f64, f64) = (1.5e10, 3e3);

    /// Under unequal weights, a miss within this factor of the limit promises a fit with denominators.
    pub(crate) const PROMISE: f64 = 10.0;

    /// Whatever its size, a problem gets the work of this many more first samples.
    pub(crate) const LEAST_SAMPLES: f64 = 2.0;

    /// The wide bounds of one stage get this share of the work that is left.
    pub(crate) const WIDE_SHARE: f64 = 0.25;

    /// Once there is an answer, the search for a better one gets this much work, plus this share of
    /// what the answer took. Less is due where only higher orders remain, which seldom exist, and more
    /// where one of them is likelier.
    pub(crate) const IMPROVEMENT: (f64, f64) = (2e9, 1.0);
    pub(crate) const IMPROVEMENT_IF_SETTLED: (f64, f64) = (2e8, 0.1);
    pub(crate) const IMPROVEMENT_IF_UNLIKELY: (f64, f64) = (5e9, 1.0);
}

pub(crate) mod orders {
    /// With a gap of this factor, the first sample shows the divisor and its degree.
    pub(crate) const SHARP_GAP: f64 = 1e4;

    /// Above this many unknowns a ladder costs more than the edges and the cofactors, which go first.
    pub(crate) const MOST_GLANCE: usize = 80;

    /// With this one, it shows the divisor once the edges have given its degree.
    pub(crate) const VISIBLE_GAP: f64 = 2e2;

    /// A gap of this factor makes lower orders wait.
    pub(crate) const CLEAR_GAP: f64 = 10.0;

    /// Singular values below this share of the tolerance are all noise, and their gaps mean nothing.
    pub(crate) const NOISE_FLOOR: f64 = 0.03;

    /// Where noise hides the degree, this many of the likeliest orders are tried at each.
    pub(crate) const LIKELY_ORDERS: usize = 3;

    /// Cofactors whose edges nearly share roots make the order and the degree look too high. Up to this
    /// much is taken off each.
    pub(crate) const MOST_OFFSETS: (usize, usize) = (4, 2);
}

pub(crate) mod trial {
    /// Null spaces separated by this factor from the rest rule content out.
    pub(crate) const SEPARATION: f64 = 1e3;
}

pub(crate) mod standing {
    /// The lower bound is rarely further than this below the distance to the nearest tuple.
    pub(crate) const MOST_OVER_BOUND: f64 = 300.0;

    /// A minimum is taken to be the only one nearby when the next singular value is this much further.
    pub(crate) const ISOLATION: f64 = 3.0;

    /// At noise this low, a minimum this close to the lower bound has no rival of about its depth.
    pub(crate) const LOW_NOISE: f64 = 1e-6;
    pub(crate) const TIGHT: f64 = 60.0;

    /// Under coefficientwise weights, a divisor with a larger relative error has rivals of equal depth.
    pub(crate) const DETERMINED: f64 = 1e-3;

    /// Under flat weights, a minimum that two starts reach to this share has no rival.
    pub(crate) const SAME_DISTANCE: f64 = 1e-4;

    /// No tuple is nearer than one within this many times the rounding.
    pub(crate) const AT_ROUNDING: f64 = 10.0;
}

pub(crate) mod profile {
    /// A gap of this factor after an inexact factor says more than any gap after an exact one.
    pub(crate) const CLEAR_RATIO: f64 = 100.0;

    /// How many tolerances are put to `find` before none is suggested.
    pub(crate) const MOST_CONFIRMATIONS: usize = 4;

    /// A suggested tolerance lies between these multiples of the distance.
    pub(crate) const ABOVE_DISTANCE: (f64, f64) = (1.02, 2.0);
}

pub(crate) mod recognize {
    /// The errors that are tried, from this many times the tolerance down by a factor at a time.
    pub(crate) const COARSEST: f64 = 1e4;
    pub(crate) const REFINEMENT: f64 = 4.0;

    /// Any number is near some fraction. A candidate counts only if chance would give one as simple
    /// and as close less often than this.
    pub(crate) const CHANCE: f64 = 0.01;
}

pub(crate) mod appraisal {
    /// The largest Sylvester matrix, and the most equations for one operator: a millisecond or so.
    pub(crate) const MOST_COLUMNS: usize = 24;
    pub(crate) const MOST_EQUATIONS: usize = 100;

    /// Small enough for zeros to stay zero, and large enough for rounding not to matter.
    pub(crate) const SLACK: f64 = 1e-6;
}

pub(crate) mod sequences {
    /// A leading coefficient vanishes if it is below this many times its error, relative to its terms.
    pub(crate) const ZERO_REACH: f64 = 10.0;

    /// That share lies between rounding and what no error should excuse.
    pub(crate) const ROUNDING_ZERO: f64 = 1e-13;
    pub(crate) const LARGEST_ZERO: f64 = 1e-3;
}
