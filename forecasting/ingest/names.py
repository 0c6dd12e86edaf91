"""What column names mean, in the main European languages and a few others.

Each pattern is searched in ``words(name)``. Long stems may lie inside a word, since TOTALDEMAND and Netzlast
are single words; short ones must stand alone.
"""

import re
import unicodedata
from functools import lru_cache

from forecasting.core import variables

_LONGEST_NAME = 200
_HUMPS = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})|(?<=[A-Za-z]{2})(?=\d)")
_UNACCENTED = str.maketrans("łøđı", "lodi")


@lru_cache(maxsize=8192)
def words(name: str) -> str:
    """Lower case with no accents or punctuation: "Prévision_J-1" and "PrevisionJ 1" are both "prevision j 1"."""
    plain = "".join(c for c in unicodedata.normalize("NFKD", name[:_LONGEST_NAME]) if not unicodedata.combining(c))
    folded = unicodedata.normalize("NFC", _HUMPS.sub(" ", plain).casefold().translate(_UNACCENTED))
    return " ".join(re.findall(r"[^\W_]+", folded))


def squashed(name: str) -> str:
    return words(name).replace(" ", "")


class Meaning:
    def __init__(self, stems: str, whole: str = "") -> None:
        """Both are patterns parted by white space, in which _ stands for an optional space."""
        choices = stems.split() + [rf"\b{word}\b" for word in whole.split()]
        self._pattern = re.compile("|".join(choices).replace("_", " ?"))

    def __call__(self, name: str) -> bool:
        return self._pattern.search(words(name)) is not None


LOAD = Meaning(
    r"""(?<!up)(?<!down)load demand consum consom usage verbrauch netzlast gesamtlast systemlast lastgang bezug
    verbruik belasting afname forbruk forbrug kulutus kuorma zapotrzebowanie zuzycie obciazenie spotreba zatizeni
    fabbisogno prelievo fogyasztas terheles tuketim нагрузк потреблен φορτιο 需要 実績 负荷 負荷 수요""",
    r"last(?!\s(?!ist|gesamt|in\b|\d)) charge carga carico import(ed)?",
)
POWER = Meaning("power leistung puissance potencia potenza vermogen", "effekt teho moc")
ENERGY = Meaning("energ usage arbeit")
VALUE = Meaning("", "values? val wert messwert valeur valore? waarde varde verdi arvo wartosc quantity actuals? real")
LOAD_FILLER = Meaning(
    "actual total electri system gesamt original resolution auflosung measured metered integrated realis",
    """grid real reelle reale time rt ist in of the avg average mean hourly active brute strom elektrisch[e]? totale?
    observed value interval per de la del""",
)
"""Words that leave a name meaning just "the load"."""
FORECAST = Meaning(
    r"""forecast predict prognos prognoz previs previst vorhersage voorspel ennuste ahead schedul program planned
    expected projected outlook fahrplan прогноз 予測 予想 预测""",
    r"da dam fc fcst fcast pred mtlf stlf plan soll prevue? yhat p_[159]0",
)
NOT_LOAD = Meaning(
    r"""price preis precio prezzo cost tarif generat erzeug produ[ckz] einspeis inject export residu pump pomp solar
    teruglever returned feed_in wind eolien hydro nuclear thermal capacit reactiv reaktiv blind apparent voltage
    frequen interchange flow reserve losses factor percent shedding curtail previous yesterday 供給 使用率""",
    r"""prix prijs rrp lmp eur usd gbp gas water heat pv co_2 pct lag max(imum)? min(imum)? peak std [km]?var?h?
    (id|ptid|type|flag|status|quality|code|count|number|no|index)$""",
)
REGISTER = Meaning(
    "cumul kumul register z(a|ae)hlerstand meterstand matarstall totali[sz]er reading counter lifetime",
    "index",
)
TARIFF = Meaning(
    "tarif off_peak on_peak shoulder hochlast pleines creuses",
    "tou peak day night dag nacht jour nuit normaal laag dal ht nt hp hc [tpf]_[1-6] punta llano valle vazio ponta",
)
CONSUMPTION = Meaning("consum consom verbrauch verbruik forbruk forbrug kulutus zuzycie prelievo volume")
"""Words that meter portals use for energy, and grid operators for power."""
ELECTRICITY = Meaning("electricity electricite electricidad elettricita elektriciteit", "strom")
ACTUAL = Meaning("actual", "act")
PLACE = Meaning("respondent balancing utility company", "parent subba area zone region")

WEATHER = {name: Meaning(each.name_stems, each.name_words) for name, each in variables.WEATHER.items()}
WIND = Meaning("", "wind vent viento vento vind")
OTHER_WEATHER = Meaning(
    r"""dew taupunkt rosee apparent feels gefuhlt ressenti chill soil boden surface water wet gust direct diffuse
    terrestrial tilted specific absolute rain precip snow pressure visib weather sunshine latitude longitude
    elevation transformer winding direkt neerslag niederschlag pluie pluvio lluvia pioggia
    clear_sky ceiling untergrenze opacity""",
    """min(imum)? max(imum)? low mid high oil sea base dni dhi dwpt prcp wdir wspd wpgt pres tsun coco uv flag quality
    status code index type genus kind art height""",
)
NARROWER_WEATHER = Meaning("daily monthly previous vergangen layer", "medium past 24")
"""Marks the summary or the layer among several columns of one variable."""

TIME = Meaning(
    r"""time date datum stamp zeit fecha tijd tiempo orario horodat epoch unix period interval hour heure stunde
    czas aika yyyymmdd aaaammjj 날짜 일시 дата время 日時 日付 年月日 時刻 时间 日期""",
    "ts dt ds t day tag jour dia data dato giorno hora ora tid uur mtu utc gmt hr he start end from to von bis",
)
SIDE_TIME = Meaning(
    "publish creat updat modif issue revis receiv insert retriev export download version vintage",
    "run init reference last_changed as_of sunrise sunset",
)
"""A time that is about the row, not the time of its reading."""
START = Meaning("start begin anfang debut inicio inizio desde", "from von ab van fra od hb")
END = Meaning(
    r"ending endtime enddate intervalend hourend periodend koniec eind",
    "end ende to until bis fin fine hasta tot til he",
)
END_IN_TITLE = Meaning("(hour|interval|period)_end(ing)?")
YEAR = Meaning("", "^(year|yyyy|yy|yr|jahr|annee|ano|anno|jaar|rok|ar|年)$")
MONTH = Meaning("", "^(month|mm|mo|mon|monat|mois|mes|mese|maand|miesiac|manad|月)$")
DAY = Meaning("", "^(day|dd|dy|tag|jour|dia|giorno|dag|dzien|day_of_month|日)$")
HOUR = Meaning(
    "hour(?!ly|s) stunde heure godz 時 时 시간 ساعة ساعت",
    "hr he hb hh h hora ora uur timme tunti hodina saat час ωρα",
)
CLOCK = Meaning("time zeit tijd hhmm", "tid")
MINUTE = Meaning("", "^(minutes?|min|mi|minuto|minuut|分)$")
PERIOD = Meaning("period interval viertelstunde half_hour quarter_hour", "sp tp slot block ptu isp mtu")
LENGTH = Meaning("duration length resolution dauer duree", "minutes mins seconds")
STAMP = Meaning("stamp stempel date_time horodat")
STANDARD_TIME = Meaning("local_standard_time", "lst")
ZONE = Meaning("time_zone zeitzone fuseau offset", "tz zone")
REPEAT_FLAG = Meaning("repeated_hour daylight summer_time sommerzeit dstflag", "dst")
UNIT = Meaning("", "units? uom einheit unite unidad unita eenheid")
STATION = Meaning("", "stations? stn")
SUMMARY = Meaning(
    "total gesamt average durchschnitt",
    "peak count rows records anzahl sum summe somme suma mean avg mittel(wert)? moyenne min(imum)? max(imum)?",
)
