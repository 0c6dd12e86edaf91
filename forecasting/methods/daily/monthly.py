"""The parameters shared by the methods that keep a model for each month (Rajagopalan, 1993, section 2.5.1)."""

from forecasting.methods.spec import Parameter

THESIS = (
    'Rajagopalan (1993), "Symbolic and Connectionist Machine Learning Techniques for Short-Term Electric Load '
    'Forecasting", thesis, Virginia Tech, hdl.handle.net/10919/44403'
)
YEARS = Parameter("years", 3, "How many past years a month's model learns from.", minimum=1, maximum=30)
GROWTH = Parameter(
    "growth",
    "monthly",
    "Bring past loads up to date by each month's own growth, by the yearly trend alone, or not at all.",
    choices=("monthly", "yearly", "none"),
)
INPUTS = Parameter(
    "inputs",
    "thesis",
    "The inputs of Rajagopalan (1993), or also the load of the last similar day, working or off.",
    choices=("thesis", "extended"),
)
SEED = Parameter("seed", 0, "Sets the networks' random start.", minimum=0, maximum=2**32 - 1)
