//! What a column can mean, and its standard names.

use crate::cells::key;

/// What a column holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[allow(missing_docs, reason = "each is the column of that name")]
pub enum Role {
    Id,
    Name,
    Region,
    Lon,
    Lat,
    X,
    Y,
    CentroidLon,
    CentroidLat,
    Skew,
    UnbiasedSkew,
    SkewMse,
    Years,
    EffectiveYears,
    FirstYear,
    LastYear,
    AreaKm2,
    AreaMi2,
    Area,
    Used,
    Reason,
    WaterYear,
    Date,
    Year,
    Month,
    Day,
    DayOfYear,
    Time,
    /// Annual peaks, or a series to take them from.
    Peak,
    /// Flows that are no peaks themselves, and so must be a series.
    Flow,
    FlowUnit,
    /// The year since which a peak is the highest.
    HighestSince,
    /// What made a flood. It is never guessed, since it changes the analysis.
    Cause,
    Codes,
    LonMinutes,
    LonSeconds,
    LonCompass,
    LatMinutes,
    LatSeconds,
    LatCompass,
    /// Both coordinates in one cell, in this order.
    LatLon,
    LonLat,
    XY,
    GridReference,
    /// Carried into the outputs.
    Attribute,
    Unused,
    /// The guess could not tell, and the user must.
    Undecided,
    /// The value and the weight are named by options alone, and may be any column.
    Value,
    Weight,
}

/// Each role's own name, then its other standard spellings in order of preference, as [`key`] gives
/// them. A column that gets its role under any other name is also carried into the outputs.
const NAMES: [(Role, &str); Role::COUNT] = [
    (
        Role::Id,
        "id monitoringlocationid siteno stationid siteid stationnumber stationno sitenumber staid gaugeid gageid stationcode sitecode usgsid stnid gaugeno gageno station site gauge gage",
    ),
    (
        Role::Name,
        "name stationname stationnm sitename staname gaugename gagename monitoringlocationname station site",
    ),
    (Role::Region, "region skewregion hydrologicregion regionname"),
    (
        Role::Lon,
        "lon longitude long lng declongva declong lnggage londd longdd longitudedd decimallongitude",
    ),
    (Role::Lat, "lat latitude declatva declat latgage latdd latitudedd decimallatitude"),
    (Role::X, "x easting east xcoord pointx"),
    (Role::Y, "y northing north ycoord pointy"),
    (Role::CentroidLon, "centroid_lon centroidlongitude centroidlong longcent loncent loncentroid"),
    (Role::CentroidLat, "centroid_lat centroidlatitude latcent latcentroid"),
    (
        Role::Skew,
        "skew stationskew atsiteskew sampleskew skewness skewcoefficient skewcoef gs g cs",
    ),
    (Role::UnbiasedSkew, "unbiased_skew skewunbiased unbiased unbiaseds"),
    (Role::SkewMse, "skew_mse mseg mseskew"),
    (Role::Years, "years recordlength nyears yearsofrecord recordyears numyears npeaks yrs n"),
    (
        Role::EffectiveYears,
        "effective_years pseudorecordlength effectiverecordlength prl effective",
    ),
    (Role::FirstYear, "first_year beginyear begyear startyear"),
    (Role::LastYear, "last_year endyear"),
    (
        Role::AreaKm2,
        "area_km2 areasqkm drainageareakm2 drainageareasqkm drainsqkm catchmentareakm2 basinareakm2 drainageareagross",
    ),
    (
        Role::AreaMi2,
        "area_mi2 areasqmi drainageareami2 drainageareasqmi drainareava dasqmi basinareami2",
    ),
    (Role::Area, "area drainagearea catchmentarea basinarea"),
    (Role::Used, "used include included"),
    (Role::Reason, "reason"),
    (Role::WaterYear, "water_year wy wateryr hydrologicalyear hydroyear"),
    (Role::Date, "date peakdt peakdate datetime time"),
    (Role::Year, "year yr"),
    (Role::Month, "month mon"),
    (Role::Day, "day"),
    (Role::DayOfYear, "day_of_year"),
    (Role::Time, "time"),
    (Role::Peak, "peak peakva"),
    (Role::Flow, "flow"),
    (Role::FlowUnit, "flow_unit"),
    (Role::HighestSince, "highest_since peaksince yearlastpk"),
    (Role::Cause, "cause"),
    (Role::Codes, "codes peakcd peakcodes qualifier qualifiers qualificationcodes code"),
    (Role::LonMinutes, "lon_minutes"),
    (Role::LonSeconds, "lon_seconds"),
    (Role::LonCompass, "lon_compass"),
    (Role::LatMinutes, "lat_minutes"),
    (Role::LatSeconds, "lat_seconds"),
    (Role::LatCompass, "lat_compass"),
    (Role::LatLon, "lat_lon"),
    (Role::LonLat, "lon_lat"),
    (Role::XY, "x_y"),
    (Role::GridReference, "grid_reference"),
    (Role::Attribute, "attribute"),
    (Role::Unused, "unused"),
    (Role::Undecided, "undecided"),
    (Role::Value, "value"),
    (Role::Weight, "weight"),
];

impl Role {
    pub(crate) const COUNT: usize = Self::Weight as usize + 1;
    /// Those that tell a row's year.
    pub(crate) const YEARS: [Self; 3] = [Self::WaterYear, Self::Date, Self::Year];
    pub(crate) const PLACES: [Self; 7] = [
        Self::Lon,
        Self::X,
        Self::CentroidLon,
        Self::LatLon,
        Self::LonLat,
        Self::XY,
        Self::GridReference,
    ];
    pub(crate) const SKEWS: [Self; 2] = [Self::Skew, Self::UnbiasedSkew];

    /// Those that a layout can give.
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        NAMES.iter().map(|&(role, _)| role).filter(|&role| role < Self::Value)
    }

    /// Its name in a layout, and in skewmap's own tables.
    pub fn name(self) -> &'static str {
        NAMES[self as usize].1.split(' ').next().unwrap_or_default()
    }

    /// The role that has this header among its standard names.
    pub fn of_header(header: &str) -> Option<Self> {
        let keys = Keys::of(header);
        let mut guessed = Self::all().filter(|&role| role < Self::Attribute && role != Self::Cause);
        guessed.find(|role| role.rank(&keys).is_some())
    }

    /// The option that names this column, if there is one.
    pub fn flag(self) -> Option<String> {
        let name = match self {
            Self::Year | Self::WaterYear => "year",
            Self::AreaKm2 | Self::AreaMi2 => "area",
            Self::Flow => "peak",
            Self::Date | Self::Peak | Self::Cause | Self::Codes | Self::Value | Self::Weight => {
                self.name()
            }
            _ if self == Self::SkewMse || self > Self::Used => return None,
            _ => self.name(),
        };
        Some(format!("--{}-column", name.replace('_', "-")))
    }

    pub(crate) fn is_flow(self) -> bool {
        matches!(self, Self::Peak | Self::Flow)
    }

    /// Whether it says when a flow was measured.
    pub(crate) fn is_time(self) -> bool {
        (Self::WaterYear..=Self::Time).contains(&self)
    }

    /// Whether it describes the station, and not one of its flows.
    pub(crate) fn is_of_station(self) -> bool {
        (Self::Name..=Self::Area).contains(&self)
            || (Self::LonMinutes..=Self::GridReference).contains(&self)
    }

    pub(crate) fn is_of_place(self) -> bool {
        (Self::Lon..=Self::CentroidLat).contains(&self)
            || (Self::LonMinutes..=Self::GridReference).contains(&self)
    }

    /// The roles that give way when an option names a column for this one.
    pub(crate) fn displaced(self) -> &'static [Self] {
        match self {
            Self::Skew => &[Self::UnbiasedSkew],
            Self::Years => &[Self::EffectiveYears],
            Self::Date => &[Self::WaterYear],
            Self::Area => &[Self::AreaKm2, Self::AreaMi2],
            Self::Peak => &[Self::Flow],
            _ => &[],
        }
    }

    /// A header's place among this role's standard names.
    pub(crate) fn rank(self, header: &Keys) -> Option<usize> {
        let is = |name: &str, key: &str| name.bytes().filter(|&b| b != b'_').eq(key.bytes());
        let mut names = NAMES[self as usize].1.split(' ');
        names.position(|name| is(name, &header.whole) || is(name, &header.without_unit))
    }
}

/// A header as it is compared: with and without a unit in brackets, or a translation after a slash.
pub(crate) struct Keys {
    pub(crate) whole: String,
    pub(crate) without_unit: String,
}

impl Keys {
    pub(crate) fn of(header: &str) -> Self {
        Self {
            whole: key(header),
            without_unit: key(header.split(['(', '[', '/']).next().unwrap_or(header)),
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_names_are_in_the_order_of_the_roles() {
        assert!(
            super::NAMES.iter().enumerate().all(|(number, (role, _))| *role as usize == number)
        );
    }
}
