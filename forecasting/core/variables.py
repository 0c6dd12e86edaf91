"""The registry of variables: all that the project knows of each one, apart from its readings."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Variable:
    """A weather variable or an input. Temperatures are in °C here; ``SeriesSettings`` converts them to °F."""

    name: str
    unit: str
    limits: tuple[float, float]
    """The lowest and the highest possible reading: a little beyond the world's records, or the sensors' range."""
    example: float
    quantities: tuple[str, ...]
    """The physical quantities in whose units a file may give it."""
    name_stems: str
    """Patterns that mark its column anywhere in a header, parted by white space; _ stands for an optional space."""
    name_words: str = ""
    """Patterns that mark its column only as whole words."""
    largest_jump: float | None = None
    """The change within an hour that real weather hardly ever makes and then undoes. Set by judgement."""
    largest_fall_to_zero: float | None = None
    """The same for a fall to exactly zero, which is what many loggers write for no reading."""
    course_matters: bool = True
    """Whether the ensemble's day networks see its course over the day, and not only its mean."""
    scales_errors: bool = False
    """Whether the width of the prediction interval may depend on it."""

    @property
    def words(self) -> str:
        return self.name.replace("_", " ")


WEATHER = {
    variable.name: variable
    for variable in (
        Variable(
            "temperature",
            "°C",
            (-70.0, 58.0),
            3.5,
            ("temperature",),
            "temperatu dry_bulb lampotila teplota homerseklet sicaklik температур θερμοκρασ 気温 温度 气温 기온",
            "temp tmp[cf]? t_2_m tair airtemp oat",
            largest_jump=10.0,
            largest_fall_to_zero=5.0,
            scales_errors=True,
        ),
        Variable(
            "humidity",
            "%",
            (0.0, 105.0),  # Sensors overshoot a little in fog.
            71,
            ("share",),
            "humid feuchte feuchtigkeit humedad umid vochtigheid fuktighet wilgotnosc 湿度",
            "rh rhum relh",
            largest_jump=60.0,
            largest_fall_to_zero=15.0,
            course_matters=False,
        ),
        Variable(
            "wind_speed",
            "m/s",
            (0.0, 75.0),
            4.2,
            ("speed",),
            r"""wind_speed windgeschw windsnelheid vitesse\s(du\s)?vent velocidad\s(del\s)?viento
            velocita\s(del\s)?vento vindhastighet 風速""",
            largest_jump=25.0,
            scales_errors=True,
        ),
        Variable(
            "irradiance",
            "W/m²",
            (-20.0, 1600.0),  # Sensors read a little under zero at night.
            310,
            ("irradiance", "irradiation"),
            "irradia radiation strahlung rayonnement radiacion radiazione straling 日射",
            "ghi",
            scales_errors=True,
        ),
        Variable(
            "cloud_cover",
            "%",
            (0.0, 113.0),  # Nine oktas stands for an obscured sky.
            40,
            ("share",),
            "cloud sky_cover bewolk bedeckung nebulos nubos nuvolos zachmurzenie 雲量",
        ),
    )
}
"""New variables go at the end: a variable's place picks the weather scenarios that stored models use for it."""
WEATHER_VARIABLES = tuple(WEATHER)
VARIABLES = ("load", *WEATHER)
LARGEST_INPUT = 1e15


def variable_named(name: str) -> Variable:
    """Any name that is not weather is one of a series' own inputs, of which only the name is known."""
    return WEATHER.get(name) or Variable(name, "", (-LARGEST_INPUT, LARGEST_INPUT), 0, (), "")
