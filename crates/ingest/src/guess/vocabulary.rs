//! What the words of a header mean, in English, Spanish, Portuguese, French, German and Italian.

use std::collections::HashMap;
use std::sync::LazyLock;

/// One meaning. A word may have several.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Sense {
    Flow,
    Value,
    Greatest,
    Mean,
    Least,
    Instantaneous,
    Daily,
    /// Of a part of the year, or of a model: less than the plain thing.
    Lesser,
    /// One version of a thing, with nothing to say that it is the better.
    Version,
    Logarithm,
    Total,
    Level,
    /// Something else that is measured or listed.
    Other,
    Remarks,
    Code,
    Unit,
    Station,
    /// What a point of another kind than a gauge is called.
    Point,
    Agency,
    Number,
    Name,
    Year,
    Years,
    Water,
    Month,
    Day,
    Date,
    Time,
    First,
    Last,
    Lon,
    Lat,
    X,
    Y,
    Minutes,
    Seconds,
    WestOrSouth,
    Basin,
    Area,
    Km2,
    Mi2,
    Skew,
    Unbiased,
    /// Not the station's own.
    Regional,
    Error,
    Rejected,
    Filler,
}

/// In lower case, without accents.
const WORDS: &[(Sense, &str)] = &[
    (
        Sense::Flow,
        "q flow flows discharge discharges disch streamflow inflow outflow runoff flood floods \
         caudal caudales gasto gastos avenida crecida vazao vazoes descarga cheia debit debits crue \
         crues abfluss abflusse durchfluss zufluss hochwasser portata portate deflusso piena hq hhq \
         mq nq qp qix qmj qmnj qjx qmd qci amax ams amf 00060",
    ),
    (Sense::Value, "value values valor valores valeur wert werte messwert valore"),
    (
        Sense::Greatest,
        "peak peaks pk max maxi maximum maxima maximal maximale maximaler maximales maximaux maximo \
         maximos maximas massima massimo massime massimi colmo pico punta ponta pointe scheitel \
         spitze spitzen hochst hoechst hochster highest largest greatest flood floods crue crues \
         hochwasser avenida crecida cheia piena hq hhq qp qix qjx qci amax ams amf 00001",
    ),
    (
        Sense::Mean,
        "mean means average avg ave median media medio medias medios promedio moyen moyenne moy \
         mittel mittlerer mittlere mq qmj qmnj qmd med 00003",
    ),
    (
        Sense::Least,
        "min mini minimum minima minimal minimale minimaler minimo minimas minimos low lowest \
         niedrig niedrigster etiage nq 00002",
    ),
    (
        Sense::Instantaneous,
        "instantaneous inst instant instantaneo instantanea instantane istantanea istantaneo \
         momentary momentan qix qci colmo scheitel",
    ),
    (
        Sense::Daily,
        "daily diario diaria diarios diarias journalier journaliere tages taglich giornaliera \
         giornaliero qmj qmnj qjx qmd",
    ),
    (
        Sense::Lesser,
        "winter spring summer autumn fall season seasonal sommer hiver ete invierno verano inverno \
         verao estate sim simulated modelled modeled model predicted fitted forecast spec specific",
    ),
    (
        Sense::Version,
        "adjusted adj corrected revised raw natural naturalised naturalized regulated unregulated \
         old new original estimated est provisional approved filled contributing effective total",
    ),
    (Sense::Logarithm, "log log10 ln lg logs logarithm"),
    (Sense::Total, "total totals totale sum suma soma somme summe somma gesamt overall all"),
    (
        Sense::Level,
        "level levels stage height ht gh depth elevation elev altitude nivel altura cota cotas niveau \
         hauteur wasserstand stand livello altezza ft feet m metres meters cm mm 00065 \
         hmax hmin hmoy hmed",
    ),
    (
        Sense::Other,
        "rank rang rango order index precip precipitation rain rainfall prcp lluvia chuva pluie \
         niederschlag pioggia temp temperature volume duration probability prob aep exceedance return \
         period recurrence sorted ranked ratio percent pct percentile count velocity width slope \
         snow pet evaporation base baseflow threshold parameter param variable type statistic source \
         method agency datum zone timezone tz doy julian week sd std stdev cv factor since sediment \
         salinity accuracy acy state county country huc option weight cumulative accumulated",
    ),
    (Sense::Remarks, "note notes remark remarks comment comments observaciones bemerkung remarque"),
    (
        Sense::Code,
        "code codes cd qualifier qualifiers qualification qualifications flag flags symbol sym quality \
         status",
    ),
    (Sense::Unit, "unit units unidad unidade unite einheit unita uom"),
    (
        Sense::Station,
        "station stations sta stn site gauge gage gauging gaging estacion estacao posto pegel \
         messstelle stazione atsite sample systematic",
    ),
    (
        Sense::Point,
        "well borehole piezometer sample point location basin catchment watershed pozo poco puits \
         forage brunnen pozzo",
    ),
    (Sense::Agency, "usgs nwis grdc awrc hzb nrfa wsc hydat wmo ana"),
    (
        Sense::Number,
        "id no nr num number code identifier ident codigo cod clave numero nummer kennung codice",
    ),
    (Sense::Name, "name nm nombre nome nom libelle"),
    (Sense::Year, "year yr yyyy wy ano anio agno annee jahr anno abflussjahr"),
    (Sense::Years, "years yrs anos annees jahre anni"),
    (
        Sense::Water,
        "water wy hydrological hydrologic hydro hidrologico hydrologique hydrologisches wasser \
         idrologico abflussjahr",
    ),
    (Sense::Month, "month mon mnth mes mois monat mese"),
    (Sense::Day, "day dd dia jour tag giorno"),
    (Sense::Date, "date dt datetime timestamp fecha data datum zeitpunkt"),
    (Sense::Time, "time tm hour hh minute hora heure uhrzeit zeit stunde ora"),
    (Sense::First, "first begin beg start inicio debut beginn inizio"),
    (Sense::Last, "last end fin fim ende fine"),
    (Sense::Lon, "lon long lng longitude longitud longitudine lange laengengrad langengrad"),
    (Sense::Lat, "lat latitude latitud latitudine breite breitengrad"),
    (Sense::X, "x easting rechtswert"),
    (Sense::Y, "y northing hochwert"),
    (Sense::Minutes, "min minute minutes minutos minuten minuti m"),
    (Sense::Seconds, "sec second seconds seg segundos secondes sek sekunden secondi s"),
    (Sense::WestOrSouth, "w west oeste ouest ovest s south sur sul sud"),
    (Sense::Basin, "centroid cent cen basin catchment watershed cuenca bacia bassin bacino"),
    (
        Sense::Area,
        "area drainage drain drnarea superficie surface einzugsgebiet flache drenagem drenaje",
    ),
    (Sense::Km2, "km2 sqkm km kilometres kilometers"),
    (Sense::Mi2, "mi2 sqmi mi miles"),
    (Sense::Skew, "skew skewness asimetria assimetria asymetrie schiefe asimmetria"),
    (Sense::Unbiased, "unbiased"),
    (
        Sense::Regional,
        "regional reg generalized generalised gen weighted wtd map mapped final adopted true \
         predicted fitted residual",
    ),
    (Sense::Error, "mse error err variance var se rmse lower upper"),
    (Sense::Rejected, "exclude excluded reject rejected omit omitted ignore"),
    (
        Sense::Filler,
        "annual yearly annually anual anuales anuais annuel annuelle annuels annuale annua annui \
         jahres jahrlich jahrlicher monthly mensual mensal mensuel mensile monats observed obs \
         measured recorded va per in of at the de del do der des du di della al la le d l en em on rate \
         series serie deg degree degrees grad grados graus degres gradi dec decimal dms n e north east \
         wgs84 wgs nad83 nad27 nad utm coord coordinate sq square coefficient coef coeff coeficiente \
         coefficiente record records length calendar measure measurement stream grand tu utc",
    ),
];

/// The short words that may be run together with others, as in `qmax` and `siteno`.
const SHORT_PARTS: [&str; 11] = ["q", "id", "no", "nr", "wy", "dt", "cd", "va", "pk", "m3", "ln"];
/// These begin units, which are sought only once the words are apart.
const UNIT_PARTS: [&str; 6] = ["cfs", "cms", "m3s", "m3", "ft3s", "ft3"];

/// The meanings of a word, or of all the words of a header.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub(super) struct Senses(u64);

impl Senses {
    /// None for a word that is not known.
    pub(super) fn of(word: &str) -> Option<Self> {
        static ALL: LazyLock<HashMap<&str, Senses>> = LazyLock::new(|| {
            let mut all = HashMap::<&str, Senses>::new();
            for &(sense, words) in WORDS {
                for word in words.split_whitespace() {
                    all.entry(word).or_default().0 |= 1 << sense as u8;
                }
            }
            all
        });
        ALL.get(word).copied()
    }

    pub(super) fn has(self, sense: Sense) -> bool {
        self.0 & 1 << sense as u8 != 0
    }

    pub(super) fn add(&mut self, more: Self) {
        self.0 |= more.0;
    }
}

/// The known words that are run together in `word`, with any digits that end it.
pub(super) fn parts_of(word: &str) -> Option<Vec<&str>> {
    if word.is_empty() {
        return Some(Vec::new());
    }
    if word.bytes().all(|byte| byte.is_ascii_digit()) {
        return Some(vec![word]);
    }
    if !word.is_ascii() || word.len() > 32 {
        return None;
    }
    for end in (1..=word.len()).rev() {
        let first = &word[..end];
        let is_part = end >= 3 && Senses::of(first).is_some()
            || SHORT_PARTS.contains(&first)
            || UNIT_PARTS.contains(&first);
        if let Some(mut rest) = is_part.then(|| parts_of(&word[end..])).flatten() {
            rest.insert(0, first);
            return Some(rest);
        }
    }
    None
}

/// Whether a name has a word for a river in it.
pub(super) fn names_a_river(name: &str) -> bool {
    const RIVERS: &str = "river creek brook fork branch run beck burn rio arroyo quebrada riviere \
                          ruisseau bach fluss fiume torrente near";
    let lower = crate::cells::unaccented(name).to_lowercase();
    let mut words = lower.split(|c: char| !c.is_alphanumeric());
    words.any(|word| RIVERS.split_whitespace().any(|river| river == word))
}
