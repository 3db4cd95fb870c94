//! Nelder and Mead's (1965) search for the minimum of a function of a few variables.

/// The best point found, with its value. Stops once the simplex's values agree within `tolerance`.
pub(super) fn minimise<const N: usize>(
    function: impl Fn([f64; N]) -> f64,
    start: [f64; N],
    tolerance: f64,
) -> ([f64; N], f64) {
    const MAX_STEPS: usize = 200;
    let at = |point: [f64; N]| (point, function(point));
    let corner =
        |moved: usize| at(std::array::from_fn(|i| start[i] + if i == moved { 0.7 } else { 0.0 }));
    let mut simplex: Vec<_> = (0..=N).map(corner).collect();
    for step in 0.. {
        simplex.sort_by(|a, b| a.1.total_cmp(&b.1));
        let (best, worst) = (simplex[0], simplex[N]);
        // The first few simplices can straddle the minimum with equal values.
        if step == MAX_STEPS || step > 2 * N && worst.1 - best.1 < tolerance {
            break;
        }
        let beyond = |reach: f64| {
            at(std::array::from_fn(|i| {
                let centre = simplex[..N].iter().map(|corner| corner.0[i]).sum::<f64>() / N as f64;
                centre + reach * (centre - worst.0[i])
            }))
        };
        let reflected = beyond(1.0);
        let next = if reflected.1 < best.1 {
            std::cmp::min_by(reflected, beyond(2.0), |a, b| a.1.total_cmp(&b.1))
        } else if reflected.1 < simplex[N - 1].1 {
            reflected
        } else {
            beyond(if reflected.1 < worst.1 { 0.5 } else { -0.5 })
        };
        if next.1 < worst.1 {
            simplex[N] = next;
        } else {
            for corner in &mut simplex[1..] {
                *corner = at(std::array::from_fn(|i| 0.5 * (corner.0[i] + best.0[i])));
            }
        }
    }
    simplex[0]
}

#[cfg(test)]
mod tests {
    #[test]
    fn finds_the_floor_of_rosenbrocks_valley() {
        let valley = |[x, y]: [f64; 2]| 100.0 * (y - x * x).powi(2) + (1.0 - x).powi(2);
        let ([x, y], _) = super::minimise(valley, [-1.2, 1.0], 1e-12);
        assert!((x - 1.0).abs() < 1e-4 && (y - 1.0).abs() < 1e-4);
    }
}
