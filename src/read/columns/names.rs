//! What a column's name suggests about its role.

use crate::model::option::{self, Mention};

/// Things that move or meet.
pub const ENTITIES: &str = "mmsi icao24 icao imo callsign individual ind animal bird fish tag collar \
                            vessel ship boat vehicle car bus taxi cab truck bike train aircraft \
                            flight drone device tracker unit user person player participant \
                            subject agent actor driver rider particle cell object entity node vertex \
                            track trajectory traj trip storm buoy float member student author \
                            patient resident guest visitor customer employee staff worker \
                            attendee transmitter transponder rfid pit ptt imei";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Lat,
    Lon,
    Start,
    End,
    Duration,
    Id,
    Name,
}

impl Role {
    const ALL: [Self; 7] =
        [Self::Lat, Self::Lon, Self::Start, Self::End, Self::Duration, Self::Id, Self::Name];

    fn words(self) -> &'static str {
        match self {
            Self::Lat => "lat latitude latitud breitengrad",
            Self::Lon => "lon lng long longitude longitud langengrad",
            Self::Start => {
                "start starts started starting begin began begins beginning from since born birth \
                 dob first open opened opening arrival arrive arrived checkin in entry enter \
                 entered onset debut founded established installed launched joined hired admitted \
                 admit intime admission commissioned created t0 tmin"
            }
            Self::End => {
                "end ends ended ending stop stopped finish finished to until till through died \
                 death dod last final close closed closing departure depart departed checkout out \
                 exit exited left dissolved removed retired discharge discharged dischtime decommissioned \
                 terminus shutdown extinguished resolved expired t1 tmax"
            }
            Self::Duration => "duration dur length elapsed lifespan lifetime stay dwell",
            Self::Id => "id identifier uuid guid key",
            Self::Name => "name label title",
        }
    }

    /// Words of other languages, and looser ones. They count only where no usual word is found.
    fn rare_words(self) -> &'static str {
        match self {
            Self::Lat => "breite geobreite latitudine 纬度 緯度",
            Self::Lon => "lange laenge geolange geolaenge laengengrad longitudine 经度 経度",
            Self::Start => {
                "earliest inception beginn anfang anfangs von seit eroffnung eroeffnung geburt \
                 geburts geboren inbetriebnahme ankunft depuis naissance ouverture arrivee \
                 creation inicio inicial desde comienzo apertura nacimiento nascimento abertura \
                 llegada chegada entrada 开始 開始"
            }
            Self::End => {
                "latest ende bis schluss schließung schliessung tod todes sterbe gestorben \
                 stilllegung abfahrt fin jusqu deces fermeture hasta cierre termino muerte \
                 fallecimiento defuncion salida fim ate encerramento fechamento morte obito saida \
                 结束 終了"
            }
            Self::Duration => "dauer duree duracion duracao",
            Self::Id => "identifiant kennung identificador",
            Self::Name => "nom nombre nome bezeichnung 名称 名前",
        }
    }

    fn has_word(self, word: &str) -> bool {
        is_among(word, self.words()) || is_among(word, self.rare_words())
    }

    /// Whether a name suggests the role only by a rare word.
    pub fn is_rare_in(self, words: &[String]) -> bool {
        !has_any(words, self.words())
    }

    /// The option that names the role's column.
    pub fn option(self) -> Mention {
        match self {
            Self::Lat => option::LAT,
            Self::Lon => option::LON,
            Self::Start => option::START,
            Self::End => option::END,
            Self::Duration => option::DURATION,
            Self::Id => option::ID,
            Self::Name => option::NAME,
        }
    }

    /// The role as a sentence spells it.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Lat => "latitude",
            Self::Lon => "longitude",
            Self::Start => "start",
            Self::End => "end",
            Self::Duration => "duration",
            Self::Id => "id",
            Self::Name => "name",
        }
    }
}

/// Words that say what form a value has, not what it is of.
const FILLERS: &str = "date time datetime timestamp ts dt t year yr day at on of utc iso check \
                       decimal degrees deg dd wgs84 unique";
/// The same in other languages, and the scales of whole-numbered degrees.
const RARE_FILLERS: &str = "datum zeit uhrzeit zeitpunkt zeitstempel jahr fecha hora ano data heure \
                            annee de du la del da do 时间 日期 日時 時刻 e6 e7";
/// Words that say a column holds times.
const TIMES: &str = "date time datetime timestamp ts dt t year yr day utc epoch frame tick step \
                     timestep hour minute second seconds datum zeit uhrzeit zeitpunkt zeitstempel \
                     jahr fecha hora data heure horodatage tiempo tempo temps 时间 日期 日時 時刻";
/// Words that may stand beside those without saying what the time is of.
const TIME_FORMS: &str = "stamp unix gps gmt local ms s sec millis";
/// Words for the time at which a position was measured.
pub const FIXED: &str = "fix gps gnss position pos acquisition acquired recorded measured observed";
/// Words for the times at which a row was passed on or stored, which may be much later.
pub const LATER: &str = "server upload uploaded received receive reception recv rcv rx sent \
                         transmission transmitted created inserted insert ingest ingested ingestion \
                         stored processed updated modified sync synced download downloaded fetched \
                         retrieved import imported header feed";
/// Words for the pieces of a time.
pub const YEARS: &str = "year yr yy yyyy jahr annee ano";
pub const YEAR_MONTHS: &str = "yearmonth yyyymm";
pub const MONTHS: &str = "month mon mo monat mois mes";
pub const DAYS: &str = "day dy dd tag jour dia";
pub const HOURS: &str = "hour hr hh stunde heure hora";
pub const MINUTES: &str = "minute min mn minuto";
pub const SECONDS: &str = "second sec ss sekunde seconde segundo";
pub const CLOCKS: &str = "time hhmm hhmmss zeit uhrzeit heure hora";
/// Words that mark the bookkeeping of a file, not the lifespan of what it describes.
const BOOKKEEPING: &str = "updated update modified edited name";

/// A header may hold anything, so only this much of a name is looked at.
const MOST_LETTERS: usize = 200;
/// More than this make a title or a sentence, and not the name of a column.
const MOST_WORDS: usize = 4;
/// Shorter words, such as `t` and `in`, are parts of too many others to be split from them.
const LEAST_GLUED: usize = 3;

pub fn is_among(word: &str, words: &str) -> bool {
    // The first test is far quicker, and settles most.
    words.contains(word)
        && words.as_bytes().split(|&byte| byte == b' ').any(|known| known == word.as_bytes())
}

pub fn has_any(words: &[String], known: &str) -> bool {
    words.iter().any(|word| is_among(word, known))
}

fn is_filler(word: &str) -> bool {
    is_among(word, FILLERS) || is_among(word, RARE_FILLERS)
}

fn is_piece(word: &str) -> bool {
    [YEARS, YEAR_MONTHS, MONTHS, DAYS, HOURS, MINUTES, SECONDS, CLOCKS]
        .iter()
        .any(|known| is_among(word, known))
}

/// Whether it combines with the letter before it.
fn is_accent(letter: &char) -> bool {
    ('\u{300}'..='\u{36f}').contains(letter)
}

/// In lower case, and without accents.
pub fn folded(text: &str) -> String {
    text.chars()
        .filter(|letter| !is_accent(letter))
        .flat_map(char::to_lowercase)
        .map(without_accent)
        .collect()
}

fn without_accent(letter: char) -> char {
    match letter {
        'à'..='å' => 'a',
        'ç' => 'c',
        'è'..='ë' => 'e',
        'ì'..='ï' => 'i',
        'ñ' => 'n',
        'ò'..='ö' => 'o',
        'ù'..='ü' => 'u',
        _ => letter,
    }
}

/// The words of a name, in lower case: `OperationalFrom` and `operational_from` are alike.
pub fn words(name: &str) -> Vec<String> {
    let mut words = Vec::new();
    let mut word = String::new();
    let letters: Vec<char> =
        name.chars().take(MOST_LETTERS).filter(|letter| !is_accent(letter)).chain([' ']).collect();
    for (at, &letter) in letters.iter().enumerate() {
        let is_lower = |at: usize| letters.get(at).is_some_and(|letter| letter.is_lowercase());
        let begins_word =
            letter.is_uppercase() && (is_lower(at.wrapping_sub(1)) || is_lower(at + 1));
        if (begins_word || !letter.is_alphanumeric()) && !word.is_empty() {
            words.extend(unglue(std::mem::take(&mut word)));
        }
        if letter.is_alphanumeric() {
            word.extend(letter.to_lowercase().map(without_accent));
        }
    }
    words
}

/// Splits the likes of `startdate`, `birthyear` and `decimallatitude`.
fn unglue(word: String) -> Vec<String> {
    let is_known = |part: &str| {
        is_filler(part) || is_piece(part) || Role::ALL.iter().any(|role| role.has_word(part))
    };
    let mut splits = (LEAST_GLUED..=word.len().saturating_sub(LEAST_GLUED))
        .filter_map(|at| word.split_at_checked(at));
    let is_time_of =
        |a: &str, b: &str| is_among(b, TIMES) && (is_among(a, FIXED) || is_among(a, LATER));
    match splits.find(|(a, b)| is_known(a) && is_known(b) || is_time_of(a, b)) {
        Some((a, b)) if !is_known(&word) => vec![a.to_owned(), b.to_owned()],
        _ => vec![word],
    }
}

/// If the words suggest the role, the others among them that say what it is of: `operational`
/// for `OperationalFrom`. Fewer make a plainer name.
pub fn qualifiers(words: &[String], role: Role) -> Option<Vec<&str>> {
    // "Duration in days" is no start.
    let is_preposition = |at: usize| {
        let is_inside = at > 0 && at + 1 < words.len();
        words[at] == "in"
            && is_inside
            && words[at - 1] != "check"
            && !is_among(&words[at + 1], "time date datetime timestamp")
    };
    let find =
        |known| (0..words.len()).find(|&at| is_among(&words[at], known) && !is_preposition(at));
    let at = find(role.words()).or_else(|| find(role.rare_words()))?;
    let others = words[..at].iter().chain(&words[at + 1..]).map(String::as_str);
    let others: Vec<&str> = others.filter(|word| !is_filler(word)).collect();
    let is_time = matches!(role, Role::Start | Role::End);
    // "Start station latitude" is no time.
    let is_other = |word: &&str| {
        [BOOKKEEPING, Role::Lat.words(), Role::Lon.words(), "id"]
            .iter()
            .any(|known| is_among(word, known))
    };
    (!(is_time && others.iter().any(is_other))).then_some(others)
}

/// The roles that some short names suggest among them.
pub fn roles<'a>(names: impl Iterator<Item = &'a str>) -> Vec<Role> {
    let names: Vec<_> = names.map(words).filter(|words| words.len() <= MOST_WORDS).collect();
    let is_named = |role: &Role| names.iter().any(|words| qualifiers(words, *role).is_some());
    Role::ALL.into_iter().filter(is_named).collect()
}

/// Whether a name says only that it is a time: `date`, `timestamp`.
pub fn is_bare_time(words: &[String]) -> bool {
    !words.is_empty() && words.iter().all(|word| is_among(word, FILLERS))
}

pub fn is_bookkeeping(words: &[String]) -> bool {
    has_any(words, BOOKKEEPING)
}

/// Whether a name says that it is a time, whatever else it says: `BaseDateTime`.
pub fn mentions_time(words: &[String]) -> bool {
    has_any(words, TIMES)
}

/// What a time is of: the words that do not name a form or a piece of it. The columns that make
/// up one time have the same.
pub fn subject(words: &[String]) -> Vec<&str> {
    let is_form = |word: &str| {
        is_filler(word) || is_piece(word) || is_among(word, TIMES) || is_among(word, TIME_FORMS)
    };
    words.iter().map(String::as_str).filter(|word| !is_form(word)).collect()
}

/// Matches a name against a pattern in which `*` stands for anything, in any case.
pub fn matches(pattern: &str, name: &str) -> bool {
    matches_exactly(&pattern.to_lowercase(), &name.to_lowercase())
}

/// The same, in one case.
pub fn matches_exactly(pattern: &str, name: &str) -> bool {
    let mut parts = pattern.split('*');
    let Some(mut rest) = name.strip_prefix(parts.next().unwrap_or_default()) else { return false };
    let Some(last) = parts.next_back() else { return rest.is_empty() };
    for part in parts {
        let Some((_, after)) = rest.split_once(part) else { return false };
        rest = after;
    }
    rest.ends_with(last)
}
