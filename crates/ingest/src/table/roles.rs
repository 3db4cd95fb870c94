//! What a column can mean, and the names that it goes by.

use unicode_normalization::UnicodeNormalization;

/// What a column holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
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
    Peak,
    Codes,
    Value,
    Weight,
}

/// Each role's own name, then its other spellings in order of preference, as [`key`] gives them.
pub(crate) const NAMES: [(Role, &str); 29] = [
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
    (
        Role::Peak,
        "peak peakva peakflow peakdischarge annualpeak peakq qpeak qmax amax maxflow discharge flow streamflow q peakcfs peakcms peakm3s flowcfs flowcms flowm3s dischargecfs dischargecms dischargem3s peakflowcfs",
    ),
    (Role::Codes, "codes peakcd peakcodes qualifier qualifiers qualificationcodes code"),
    (Role::Value, ""),
    (Role::Weight, ""),
];

impl Role {
    /// The column's name in skewmap's own tables.
    pub fn name(self) -> &'static str {
        match self {
            Self::Value => "value",
            Self::Weight => "weight",
            _ => NAMES[self as usize].1.split(' ').next().unwrap_or_default(),
        }
    }

    /// The role that a column of this name would be given.
    pub fn of_header(header: &str) -> Option<Self> {
        let keys = Keys::of(header);
        NAMES.iter().map(|&(role, _)| role).find(|role| role.rank(&keys).is_some())
    }

    /// The option that names this column; empty if there is none.
    pub fn flag(self) -> String {
        let name = match self {
            Self::Month | Self::Reason | Self::SkewMse => return String::new(),
            Self::WaterYear => "year",
            Self::AreaKm2 | Self::AreaMi2 => "area",
            _ => self.name(),
        };
        format!("--{}-column", name.replace('_', "-"))
    }

    /// A header's place among this role's spellings.
    pub(crate) fn rank(self, header: &Keys) -> Option<usize> {
        let is = |name: &str, key: &str| {
            !key.is_empty() && name.bytes().filter(|&b| b != b'_').eq(key.bytes())
        };
        NAMES[self as usize]
            .1
            .split(' ')
            .position(|name| is(name, &header.whole) || is(name, &header.without_unit))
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

/// Lower-case letters and digits alone.
pub(crate) fn key(header: &str) -> String {
    snake_case(header).replace('_', "")
}

/// "Precip (cm)" becomes `precip_cm`.
pub fn snake_case(header: &str) -> String {
    let lower = header.nfkc().take(200).collect::<String>().to_lowercase();
    lower
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join("_")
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
