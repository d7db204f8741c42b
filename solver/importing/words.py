"""The words by which headers and labels are recognised. They only support what the values show."""

import re


def words_of(text: str) -> str:
    """In small letters, one space apart, and split where the case changes: "unitCost_2" is "unit cost 2"."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=\d)(?=[A-Z][a-z]{2})", " ", text[:200]).casefold().replace("#", " id ")
    return " ".join(re.sub(r"[\W_]+", " ", spaced).split())


def _any(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{pattern})\b")


NAME = _any(r"name|title|nimi|nom|nombre|nome|naam|nazwa|název|titel|bezeichnung|название")
DESCRIPTION = _any(r"descri\w+|works?|scope|activity|intervention|beschreibung|libellé|intitulé|omschrijving|opis")
PARTY = _any(
    r"contractor|supplier|vendor|applicant|sponsor|owner|manager|officer|lead|contact|agency|organi[sz]ation|company"
    r"|firm|bidder|recipient|grantee|author|proposer|requester|auftragnehmer|antragsteller|träger|entreprise|contratista"
)
SUBJECT = _any(
    r"projects?|projekt|projet|proyecto|progetto|projeto|item|strategy|option|proposal|action|initiative|scheme"
    r"|measure|maßnahme|vorhaben"
)
_COST = (
    r"costs?|price|\w*kosten|co[uû]ts?|cost[eo]s?|custos?|koszty?|kostnad|hinta|preis|prix|precio|cena|náklady|költség"
    r"|стоимость|capex"
)
COST = _any(_COST)
_COST_CENTRE = (
    rf"(?:{_COST}) (?:cent(?:re|er)s?|stelle|element|object)|kostenstellen?|kostenart|kostenträger|kostenplaats"
    rf"|(?:cent(?:re|ro)s?|c[oó]digo|codice|poste) d[eiu] (?:{_COST})|kostnadsst\w+|kustannuspaikka|centrum kosztów|mpk"
    r"|středisko|költséghely"
)
MONEY = _any(
    r"request\w*|amount|funding|invest\w*|budget|spend\w*|expen\w+|outlay|estimate|ask|grant|capital|opex|o m"
    r"|betrag|montant|importe|importo|bedrag|kwota"
)
CAPACITY = _any(r"weight|constraint")
RATIO = _any(r"divided|per|ratio|score|effectiveness|efficiency|index|share|percent\w*|rate")
NOT_ADDITIVE = _any(
    r"divided by|per (?!year|annum|yr|month|week|day|hour|cent)\w+|ratio|icer|irr|roi|bcr|b c|cost effectiveness"
    r"|rate of return|return on investment|unit (?:cost|price)"
)
PERIOD = _any(r"pay ?back|break ?even|life ?(?:time|span)|(?:useful|design|asset) life|lead time|amortis\w+")
# Which of several estimates of one amount.
EXTREME = _any(
    r"low(?:er|est)?|high(?:er|est)?|upper|min(?:imum)?|max(?:imum)?|best|worst|optimistic|pessimistic|p(?:5|10|20|80|90|95)"
)
CENTRAL = _any(r"base|central|mid(?:dle|point)?|(?:most )?likely|expected|mean|median|medium|average|p50")
ESTIMATE = re.compile(rf"(?:{EXTREME.pattern}|{CENTRAL.pattern})(?: case| estimate| bound| end)?")
PRICE_BASE = _any(r"prices|dollars|pounds|euros|terms|real|constant|as of|preise|preisstand|prix|precios|prijspeil")
DERIVED = _any(r"total|overall|composite|weighted|combined|final|aggregate|benefit score|priority score")
CLASS = _any(r"cent(?:re|er)|code|type|category|class|basis|notes?|source|status|owner|account|date|confidence")
GAIN = _any(
    r"reduc\w+|sav\w+|avoid\w*|cut|benefits?|removed|mitigat\w+|npv|revenue|income|return|value|profit|leverage\w*"
    r"|abate\w*|offsets?|prevent\w*|averted|captured|gains?|improve\w*|relief|\w*einsparung\w*|\w*nutzen"
)
HARM = _any(
    r"risks?|risiko|risque|riesgo|emissions?|co2\w*|co₂\w*|carbon|pollution|noise|delay|duration|harm|damage|waste"
    r"|disruption|effort|costs?|price|upkeep|maintenance|loss\w*|complexity"
)
LAND = _any(r"timber|forest|habitat|biomass|soil|deadwood|peat\w*")
SCORE = _any(r"score|points|stor\w+|sequest\w+|stock")

ID = _any(
    r"[of]?id|ids|objectid|[gu]uid|nr|nro|code|key|ref|reference|row|no$|^num(ber)?$|^index$|(project|item) number"
    r"|^pos$|wbs"
)
LABELS = {
    "an id": ID,
    "a code": _any(
        rf"zip|postcode|plz|phone|{_COST_CENTRE}|account|^(konto|compte|cuenta)$|ledger|^version$"
        r"|^(gl|ward|district|zone|status)$"
    ),
    "a rank": _any(r"rank\w*|position|^order$"),
    "a year or date": _any(r"^year$|(start|end|fiscal|plan|completion) year|^fy$|date|^(start|end|due|deadline)$"),
    "a coordinate": _any(
        r"lat|lon|lng|latitud\w*|longitud(?:e|ine)|^long$|easting|northing|coord\w*|point [xy]|shape (?:leng\w*|area)"
        r"|breitengrad|längengrad|breedtegraad|lengtegraad|koordinat\w*"
    ),
}
CODE = _any(
    r"(?:status|state|type|category|class|region|district|ward|zone|phase|stage|group|flag|typ|kategorie|statut|estado|tipo)$"
)
# These may as well be a width or a length.
AXIS = _any(r"^[xy]$|breite|länge|longitud|szerokość|długość|šířka|délka|широта|долгота")
CONTINUED = _any(r"cont(?: ?d)?|continu\w+|forts\w*|suite|segue|vervolg|jatkuu|c ?d|pokračování|продолжение")

PREREQUISITE = _any(r"depend\w*|requires?|prerequisites?|predecessors?|needs|after|blocked by|voraussetzung\w*")
MANDATORY = _any(
    r"mandatory|mandated|must(?: do| have| fund)?|required|compulsory|committed|statutory|obligat\w+|pflicht\w*|locked"
)
EXCLUDED = _any(r"exclude\w*|ineligible|withdrawn|cancell?ed|rejected")
FUNDED = _any(r"funded|selected|chosen|approved|current plan|in plan")
OPTION = _any(r"options?|variants?|variante|alternatives?|plan|regime|scenario|level|tier|size|treatment|design")
PHASE = _any(r"phases?|stages?|funds?|(?:funding )?sources?|components?|tranches?|lots?|bauabschnitt|étape|fase|etapa")
GROUP = _any(
    r"districts?|departments?|dept|divisions?|regions?|wards?|boroughs?|sectors?|categor\w+|count(?:y|ies)|groups?|programm?e?s?|themes?|areas?"
)
KIND = _any(r"status|type|category|class|cent(?:re|er)|account|department|dept|district|ward|zip|post")
OPTION_GROUP = _any(
    r"(?:option|alternative|exclusion|exclusive|choice) (?:group|set)|exclusive\w*"
    r"|(?:option|alternative)s? (?:of|for|to)"
)

_TOTAL = (
    r"(?:grand ?|sub ?)?totals?|sums?|(?:zwischen|teil|gesamt|end)?summe|gesamt\w*|insgesamt|(?:sub)?totaal"
    r"|(?:sub)?total[et]|totaux|sous total|somme|suma|(?:del)?summa|soma|i alt|yhteensä|razem|ogółem|celkem|összesen"
    r"|toplam|итого|всего|合計|合计|总计|總計|小計|小计|합계|σ"
)
TOTAL = _any(_TOTAL)
ONLY_TOTAL = re.compile(
    rf"(?:{_TOTAL})(?: (?:of )?(?:all|costs?|amount|budget|général|general|(?:all )?projects))?|all projects|overall"
)
NAMED_TOTAL = re.compile(rf".* (?:{_TOTAL})|(?:sub ?total|zwischensumme|sous total|totals? (?:for|of)) .*")
_AVERAGE = r"average|avg|mean|median|durchschnitt|mittelwert|moyenne|promedio"
AVERAGE = re.compile(_AVERAGE)
# These may well be a project's name, as in "Highway median".
STATISTIC = re.compile(rf".* (?:{_AVERAGE})|(?:{_AVERAGE}) .*|min|max|minimum|maximum|lowest|highest|count|anzahl")
SUMMARY = _any(rf"{_TOTAL}|{_AVERAGE}|all projects|overall|min|max|minimum|maximum|lowest|highest|count|anzahl")
_FUNDS = (
    r"(?:gesamt|jahres)?budget|funds|funding|(?:haushalts|finanz)?mittel|presupuesto|fondos|fonds|fondi|enveloppe"
    r"|orçamento|bilancio|begroting|budjetti|budsjett|budżet|rozpočet|költségvetés|бюджет"
)
_AT_HAND = (
    r"available|total[e]?|annual|approved|overall|our|limit|cap|ceiling|disponib\w+|disponível|verfügbar\w*"
    r"|beschikba\w+|tillgänglig\w*|dostępn\w+|anual|annuel(?:le)?|\d+"
)
BUDGET = re.compile(rf"(?:(?:{_AT_HAND}) )*(?:{_FUNDS})(?: (?:{_AT_HAND}))*")
SETTING = re.compile(
    rf"{BUDGET.pattern}|(?:budget |funding )?(?:shortfall|surplus|deficit|gap|balance|remaining|left|difference)"
    r"|(?:remaining|over|under) budget|(?:criteri\w+ )?weight(?:s|ings?)?|targets?"
)
NOTE = re.compile(
    r"\s*(?:[*†#]|(?:notes?|sources?|quelle|prepared|printed|updated|page|seite|end of)\b)", re.IGNORECASE
)
