//! The works that a report may cite.

/// One work.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Work {
    /// As a list of references has it.
    pub(super) entry: &'static str,
    /// As a sentence cites it.
    pub(super) citation: &'static str,
}

pub(super) const BULLETIN_17B: Work = Work {
    entry: "Interagency Advisory Committee on Water Data, 1982. Guidelines for determining flood flow frequency. Bulletin 17B of the Hydrology Subcommittee, U.S. Geological Survey.",
    citation: "Interagency Advisory Committee on Water Data, 1982",
};
pub(super) const BULLETIN_17C: Work = Work {
    entry: "England, J. F., Jr., Cohn, T. A., Faber, B. A., Stedinger, J. R., Thomas, W. O., Jr., Veilleux, A. G., Kiang, J. E., and Mason, R. R., Jr., 2019. Guidelines for determining flood flow frequency: Bulletin 17C. U.S. Geological Survey Techniques and Methods, book 4, chapter B5.",
    citation: "England and others, 2019",
};
pub(super) const EXPECTED_MOMENTS: Work = Work {
    entry: "Cohn, T. A., Lane, W. L., and Baier, W. G., 1997. An algorithm for computing moments-based flood quantile estimates when historical flood information is available. Water Resources Research 33(9).",
    citation: "Cohn and others, 1997",
};
pub(super) const LOW_OUTLIERS: Work = Work {
    entry: "Cohn, T. A., England, J. F., Berenbrock, C. E., Mason, R. R., Stedinger, J. R., and Lamontagne, J. R., 2013. A generalized Grubbs-Beck test statistic for detecting multiple potentially influential low outliers in flood series. Water Resources Research 49(8).",
    citation: "Cohn and others, 2013",
};
pub(super) const TASKER: Work = Work {
    entry: "Tasker, G. D., and Stedinger, J. R., 1986. Regional skew with weighted LS regression. Journal of Water Resources Planning and Management 112(2).",
    citation: "Tasker and Stedinger, 1986",
};
pub(super) const HARDISON: Work = Work {
    entry: "Hardison, C. H., 1974. Generalized skew coefficients of annual floods in the United States and their application. Water Resources Research 10(4).",
    citation: "Hardison, 1974",
};
pub(super) const GRIFFIS: Work = Work {
    entry: "Griffis, V. W., and Stedinger, J. R., 2009. Log-Pearson type 3 distribution and its application in flood frequency analysis. III: Sample skew and weighted skew estimators. Journal of Hydrologic Engineering 14(2).",
    citation: "Griffis and Stedinger, 2009",
};
pub(super) const MARTINS: Work = Work {
    entry: "Martins, E. S., and Stedinger, J. R., 2002. Cross correlations among estimators of shape. Water Resources Research 38(11).",
    citation: "Martins and Stedinger, 2002",
};
pub(super) const VEILLEUX: Work = Work {
    entry: "Veilleux, A. G., 2011. Bayesian GLS regression, leverage, and influence for regionalization of hydrologic statistics. Ph.D. dissertation, Cornell University.",
    citation: "Veilleux, 2011",
};
pub(super) const LUMIA: Work = Work {
    entry: "Lumia, R., and Baevsky, Y. H., 2000. Development of a contour map showing generalized skew coefficients of annual peak discharges of rural, unregulated streams in New York, excluding Long Island. U.S. Geological Survey Water-Resources Investigations Report 00-4022.",
    citation: "Lumia and Baevsky, 2000",
};
pub(super) const HONG: Work = Work {
    entry: "Hong, D. J. L., and others, 2016. Estimating generalised flood skew coefficients for Peninsular Malaysia.",
    citation: "Hong and others, 2016",
};
pub(super) const SHEPARD: Work = Work {
    entry: "Shepard, D., 1968. A two-dimensional interpolation function for irregularly-spaced data. Proceedings of the 23rd ACM National Conference.",
    citation: "Shepard, 1968",
};
pub(super) const WAHBA: Work = Work {
    entry: "Wahba, G., 1990. Spline models for observational data. SIAM, Philadelphia.",
    citation: "Wahba, 1990",
};
pub(super) const CRESSIE: Work = Work {
    entry: "Cressie, N. A. C., 1993. Statistics for spatial data, revised edition. Wiley, New York.",
    citation: "Cressie, 1993",
};
pub(super) const SIBSON: Work = Work {
    entry: "Sibson, R., 1981. A brief description of natural neighbour interpolation. In Barnett, V., editor, Interpreting multivariate data. Wiley, Chichester.",
    citation: "Sibson, 1981",
};
pub(super) const WREG: Work = Work {
    entry: "Eng, K., Chen, Y.-Y., and Kiang, J. E., 2009. User's guide to the weighted-multiple-linear-regression program (WREG version 1.0). U.S. Geological Survey Techniques and Methods, book 4, chapter A8.",
    citation: "Eng and others, 2009",
};
