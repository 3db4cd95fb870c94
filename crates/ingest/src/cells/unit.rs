//! The ways in which units of flow are written.

use skewmap_hydro::FlowUnit::{self, *};

/// In lower-case letters and digits alone.
const SPELLINGS: [(FlowUnit, &str); 7] = [
    (
        CubicFeet,
        "cfs ft3s ft3s1 ft3sec f3s cusec cusecs cufts cubicfeetpersecond cubicfeetsecond \
         cubicfeetpersec cubicftsec secondfeet",
    ),
    (
        CubicMetres,
        "m3s m3s1 m3sec m3seg m3ps m3pers cms cumec cumecs mcs cbms cubicmetrespersecond \
         cubicmeterspersecond cubicmetrepersecond cubicmeterpersecond cubicmetressecond \
         cubicmeterssecond metroscubicosporsegundo metrescubesparseconde",
    ),
    (Litres, "ls ls1 lps lsec lseg lts litrespersecond literspersecond"),
    (MegalitresADay, "mld mld1 mlday mlperday megalitresperday megalitresday"),
    (MillimetresADay, "mmd mmd1 mmday mmday1 mmperday mmdia mmj mmjour mmtag"),
    (CubicMetresPerKm2, "m3skm2 m3s1km2 m3sperkm2 cmskm2"),
    (LitresPerKm2, "lskm2 ls1km2"),
];
const THOUSANDS: [&str; 9] =
    ["thousandsof", "thousands", "thousand", "x1000", "1000s", "1000", "x103", "103", "k"];

/// `key` has only lower-case letters and digits, as `m3s` for "m³/s".
pub(crate) fn flow_unit(key: &str) -> Option<FlowUnit> {
    let plain = |key: &str| {
        let is_meant = |spellings: &str| spellings.split(' ').any(|spelling| spelling == key);
        SPELLINGS.iter().find(|(_, spellings)| is_meant(spellings)).map(|&(unit, _)| unit)
    };
    if let Some(unit) = plain(key) {
        return Some(unit);
    }
    for thousand in THOUSANDS {
        match key.strip_prefix(thousand).or_else(|| key.strip_suffix(thousand)).and_then(plain) {
            Some(CubicFeet) => return Some(ThousandCubicFeet),
            Some(CubicMetres) => return Some(ThousandCubicMetres),
            _ => {}
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cells::key;

    #[test]
    fn every_unit_reads_back_from_its_name_and_its_symbol() {
        for unit in FlowUnit::ALL {
            assert_eq!(flow_unit(&key(unit.name())), Some(unit));
            assert_eq!(flow_unit(&key(&unit.symbol())), Some(unit));
        }
        assert_eq!(flow_unit(&key("ft")), None);
    }
}
