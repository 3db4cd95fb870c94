//! Which gauges are asked for.

/// One way to choose gauges.
#[derive(Debug, Clone, PartialEq)]
pub enum Query {
    /// Those of the states with these FIPS codes.
    States(Vec<&'static str>),
    /// Those within west, south, east and north.
    Box([f64; 4]),
    /// Those with these ids, as [`site_id`] gives them.
    Sites(Vec<String>),
}

/// FIPS code, postal code and name.
const STATES: &str = "01 AL Alabama,02 AK Alaska,04 AZ Arizona,05 AR Arkansas,06 CA California,\
08 CO Colorado,09 CT Connecticut,10 DE Delaware,11 DC District of Columbia,12 FL Florida,\
13 GA Georgia,15 HI Hawaii,16 ID Idaho,17 IL Illinois,18 IN Indiana,19 IA Iowa,20 KS Kansas,\
21 KY Kentucky,22 LA Louisiana,23 ME Maine,24 MD Maryland,25 MA Massachusetts,26 MI Michigan,\
27 MN Minnesota,28 MS Mississippi,29 MO Missouri,30 MT Montana,31 NE Nebraska,32 NV Nevada,\
33 NH New Hampshire,34 NJ New Jersey,35 NM New Mexico,36 NY New York,37 NC North Carolina,\
38 ND North Dakota,39 OH Ohio,40 OK Oklahoma,41 OR Oregon,42 PA Pennsylvania,44 RI Rhode Island,\
45 SC South Carolina,46 SD South Dakota,47 TN Tennessee,48 TX Texas,49 UT Utah,50 VT Vermont,\
51 VA Virginia,53 WA Washington,54 WV West Virginia,55 WI Wisconsin,56 WY Wyoming,\
60 AS American Samoa,66 GU Guam,69 MP Northern Mariana Islands,72 PR Puerto Rico,78 VI Virgin Islands";

/// The FIPS code of a state or territory that is given by that code, its postal code or its name.
pub fn state_code(typed: &str) -> Option<&'static str> {
    state_named(typed).map(|state| &state[..2])
}

/// Likewise its postal code.
pub fn postal_code(typed: &str) -> Option<&'static str> {
    state_named(typed).map(|state| &state[3..5])
}

fn state_named(typed: &str) -> Option<&'static str> {
    let is_meant =
        |state: &&str| state.splitn(3, ' ').any(|form| form.eq_ignore_ascii_case(typed.trim()));
    STATES.split(',').find(is_meant)
}

/// A site as the service names it, with its agency first: `USGS-04119000`. The number may hold
/// hyphens of its own.
pub fn site_id(typed: &str) -> Option<String> {
    let (agency, number) = typed.trim().split_once('-').unwrap_or(("USGS", typed.trim()));
    let is_plain = |text: &str| {
        (1..=40).contains(&text.len())
            && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-')
    };
    (is_plain(agency) && is_plain(number)).then(|| format!("{}-{number}", agency.to_uppercase()))
}
