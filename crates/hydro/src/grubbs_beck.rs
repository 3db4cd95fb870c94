//! The one-sided 10% critical values of Grubbs and Beck's (1972) outlier test.

/// For 3 to 100 values, in thousandths (Bulletin 17B, appendix 4).
#[rustfmt::skip]
const TABLE: [u16; 98] = [
                1148, 1425, 1602, 1729, 1828, 1909, 1977, 2036,
    2088, 2134, 2175, 2213, 2247, 2279, 2309, 2335, 2361, 2385,
    2408, 2429, 2448, 2467, 2486, 2502, 2519, 2534, 2549, 2563,
    2577, 2591, 2604, 2616, 2628, 2639, 2650, 2661, 2671, 2682,
    2692, 2700, 2710, 2719, 2727, 2736, 2744, 2753, 2760, 2768,
    2775, 2783, 2790, 2798, 2804, 2811, 2818, 2824, 2831, 2837,
    2842, 2849, 2854, 2860, 2866, 2871, 2877, 2883, 2888, 2893,
    2897, 2903, 2908, 2912, 2917, 2922, 2927, 2931, 2935, 2940,
    2945, 2949, 2953, 2957, 2961, 2966, 2970, 2973, 2977, 2981,
    2984, 2989, 2993, 2996, 3000, 3003, 3006, 3011, 3014, 3017,
];

/// K_N as a Bulletin 17B analysis takes it: the table, extended as in PeakFQ.
pub(crate) fn tabulated(count: usize) -> f64 {
    match count {
        ..=100 => f64::from(TABLE[count.saturating_sub(3)]) / 1000.0,
        101..=120 => 3.017 + 0.061 * (count - 100) as f64 / 20.0,
        _ => 3.078 + 0.066 * (count.min(180) - 120) as f64 / 27.0,
    }
}

/// K_N as a Bulletin 17C analysis takes it.
pub(crate) fn closed_form(count: usize) -> f64 {
    let log = (count as f64).log10();
    -0.9043 + 3.345 * log.sqrt() - 0.4046 * log
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_table_and_the_closed_form_agree() {
        assert!((10..150).all(|n| (super::tabulated(n) - super::closed_form(n)).abs() < 0.004));
    }
}
