"""Guesses the code page of a text that is not Unicode."""

import re

_RARE = ("mac_roman", "cp850", "cp852", "iso8859_2")
_LATIN = ("cp1252", "cp1250", "cp1254", "cp1257", *_RARE)
_OTHER_SCRIPTS = ("cp1251", "cp1253", "cp1255", "cp1256", "koi8_r", "cp932", "gb18030", "cp949", "cp950")
CODE_PAGES = (*_LATIN, *_OTHER_SCRIPTS)
# The accented letters of each language. Statistics misjudge a few accents, but a wrong page mixes alphabets.
_ALPHABETS = (
    *("àâæçéèêëîïôœùûü", "äöüßé", "áéíñóúü", "áàâãçéêíóôõú", "àèéìòù", "àçèéíïòóúü", "éëïèöü", "æøåé", "åäöéšž"),
    *("áðéíóúýþæö", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "ąćęłńóśźż", "áéíóöőúüű", "čćđšž", "ăâîşţ"),
    *("çğıİöşüâ", "ąčęėįšųūž", "āčēģīķļņšūž", "äõöüšž"),
)
_SIGNS = "€£¥¢°²³µ§©®™±×÷·½¼ºª«»¿¡‘’“”„–—…•‰\u00a0"
_INSIDE_WORDS = "’–—·…\u00a0"


def likely_pages(sample: bytes) -> list[str]:
    """The likeliest code page, and then any that fit as well but read differently."""
    faults = {page: _faults(sample, page) + 0.5 * (page in _RARE) for page in _LATIN}
    best = min(_LATIN, key=faults.__getitem__)
    # Accents stand alone among plain letters, while other scripts come in runs.
    runs = [len(run) for run in re.findall(rb"[\x80-\xff]+", sample)]
    if sum(runs) >= 1.5 * len(runs) and (faults[best] >= 1 or max(runs) > 4):
        from charset_normalizer import from_bytes

        if found := from_bytes(sample, cp_isolation=list(_OTHER_SCRIPTS), threshold=0.5).best():
            return [found.encoding]
    if faults[best] == float("inf"):
        return ["latin-1"]
    readings: dict[str, str] = {}
    for page in _LATIN:
        if faults[page] == faults[best]:
            readings.setdefault(sample.decode(page), page)
    return list(readings.values())


def _faults(sample: bytes, page: str) -> float:
    """How many different characters are out of place, or foreign to the language that fits best."""
    try:
        text = f" {sample.decode(page)} "
    except UnicodeDecodeError:
        return float("inf")
    letters, misplaced = set(), set()
    for match in re.finditer(r"[^\x00-\x7f]", text):
        before, letter, after = text[match.start() - 1], match[0], text[match.end()]
        if letter in _SIGNS:
            if before.isalpha() and (letter in "¿¡£¥" or (after.isalpha() and letter not in _INSIDE_WORDS)):
                misplaced.add(letter)
        elif not letter.isalpha() or before.isdigit() or after.isdigit() or (letter.isupper() and before.islower()):
            misplaced.add(letter)
        else:
            letters.add(letter if letter == "İ" else letter.lower())
    return 2 * len(misplaced) + min(len(letters - set(alphabet)) for alphabet in _ALPHABETS)
