"""The closed lists of the pipeline filter."""

from dijkkans.quantities import Choice


class River(Choice):
    WAAL = "waal", "Waal", "Waal"
    IJSSEL = "ijssel", "IJssel", "IJssel"
    MAAS = "maas", "Maas", "Maas", "Meuse"
    NEDER_RIJN = (
        "neder_rijn",
        "Neder-Rijn",
        "Neder-Rijn",
        "Lower Rhine",
        "Neder-Rijn en Pannerdensch Kanaal",
        "Neder-Rijn en het Pannerdenschkanaal",
    )
    PANNERDENSCH_KANAAL = (
        "pannerdensch_kanaal",
        "Pannerdensch Kanaal",
        "Pannerdensch Kanaal",
        "Pannerdens Kanaal",
    )
    UPPER_LEK = "upper_lek", "upper Lek", "Lek bovenstrooms", "lek_upper", "lek_upstream", "Boven-Lek"
    LOWER_LEK = "lower_lek", "lower Lek", "Lek benedenstrooms", "lek_lower", "lek_downstream", "Beneden-Lek"
    LEK = "lek", "Lek", "Lek"
    LIMBURG_MAAS = "limburg_maas", "Limburg Maas", "Limburgse Maas", "maas_limburg", "Grensmaas"
    OTHER = "other", "other water", "ander water", "overig"


class Medium(Choice):
    WATER = "water", "water", "water", "drinkwater", "drinking water", "waterleiding"
    GAS = "gas", "gas", "gas", "aardgas", "natural gas", "gasleiding"
    OTHER = "other", "other", "overig", "anders"


class Core(Choice):
    CLAY = "clay", "clay", "klei", "kleikern"
    SAND = "sand", "sand", "zand", "zandkern"


class Composition(Choice):
    CLAY = "clay", "clay", "klei"
    CLAY_WITH_PEAT = "clay_with_peat", "clay with peat layers", "klei met veenlagen", "klei met veen"
    PEAT = "peat", "peat", "veen"


class Fetch(Choice):
    SHORT = "short", "short", "kort"
    LONG = "long", "long", "lang"


class Line(Choice):
    """A line along the dike; its value is its key in `dike`."""

    OUTER_TOE = "outer_toe", "outer toe", "buitenteen", "BUT"
    OUTER_CREST = "outer_crest", "outer crest line", "buitenkruinlijn", "buitenkruin", "BUK"
    INNER_CREST = "inner_crest", "inner crest line", "binnenkruinlijn", "binnenkruin", "BIK"
    BERM_START = "berm_start", "start of the berm", "insteek berm", "insteek binnenberm", "IB"
    BERM_END = "berm_end", "end of the berm", "kruin berm", "kruin binnenberm"
    INNER_TOE = "inner_toe", "inner toe", "binnenteen", "BIT"
    DITCH = "ditch", "ditch", "sloot"


class CraterMethod(Choice):
    TABLE = "table", "tables A.1 and A.2", "tabel A.1 en A.2", "tabel"
    FORMULA = "formula", "formula for water pipes", "formule voor waterleidingen", "formule"


class Basis(Choice):
    """Where a given A_macro comes from."""

    GRAPH = "graph", "read from a graph", "afgelezen uit een grafiek", "grafiek", "figuur"
    CALCULATION = "calculation", "stability calculation", "stabiliteitsberekening", "berekening", "calculated"


class LeakMethod(Choice):
    TABLE = "table", "table 4.1", "tabel 4.1", "tabel"
    CALCULATED = "calculated", "calculated", "berekend", "calculation", "berekening"


class Details(Choice):
    AUTO = "auto", "all pipes of a short list", "alle leidingen van een korte lijst", "automatisch"
    ALL = "all", "all pipes", "alle leidingen", "alle"
    NOT_PASSING = "not_passing", "pipes that do not pass", "leidingen die niet voldoen"
    NONE = "none", "no pipes", "geen leidingen", "geen"


class Mechanism(Choice):
    """Its value is its key in `overrides`, and but for the leak in `given_crater`."""

    DIRECT = "direct", "direct failure", "direct falen"
    WAVE_ATTACK = "wave_attack", "wave attack", "golfaanval"
    OVERTOPPING = "overtopping", "overtopping", "golfoverslag"
    PIPING = "piping", "piping", "piping"
    MACRO_STABILITY = "macro_stability", "macro-instability", "macro-instabiliteit"
    LEAK = "leak", "creeping leak", "sluipend lek"


class Uplift(Choice):
    COVER = "cover", "uplift of the cover", "opdrijven van de deklaag"
    CRATER = "crater", "uplift in the crater", "opdrijven van de krater"
    NONE = "none", "no uplift", "geen opdrijven"


class Route(Choice):
    """A seepage path that a crater opens."""

    HINTERLAND = "hinterland", "exit in the hinterland", "uittrede in het achterland"
    BERM = "berm", "exit in the berm", "uittrede in de berm"
    FORELAND = "foreland", "entry in the foreland", "intrede in het voorland"
    DITCH = (
        "ditch",
        "entry in the foreland, exit in the ditch",
        "intrede in het voorland, uittrede in de sloot",
    )


class Origin(Choice):
    """Where a crater's size or an A_macro came from."""

    GIVEN = "given", "given", "opgegeven"
    TABLE = "table", "from the table", "uit de tabel"
    FORMULA = "formula", "from the formula", "uit de formule"
    SCHEMATISATION = "schematisation", "calculated on the schematisation", "berekend op de schematisatie"
    CROSS_SECTION = "cross_section", "calculated on the cross-section", "berekend op het dwarsprofiel"


class Limit(Choice):
    """A reason why the filter may not approve a pipe (§1.6)."""

    AREA = "area", "outside the river area", "buiten het rivierengebied"
    NORM = "norm", "norm beyond the tables", "norm buiten de tabellen"
    STRUCTURE = "structure", "structure in the dike", "constructie in de dijk"
    CORRELATED = "correlated", "failure together with high water", "falen samen met hoogwater"
    MEDIUM = "medium", "neither water nor gas", "geen water of gas"
    DIAMETER = "diameter", "diameter too large", "diameter te groot"
    PRESSURE = "pressure", "pressure beyond the tables", "druk buiten de tabellen"
    CRATER = "crater", "crater too large", "krater te groot"
    NEW = "new", "new pipe", "nieuwe leiding"
    DRILLED = "drilled", "drilled pipe", "geboorde leiding"
    CONDITION = "condition", "poor condition", "slechte staat"
    DOMINO = "domino", "domino effect", "domino-effect"
