"""Guessing the code page of text that is not Unicode.

General detectors often take short Western text for Central European. So Latin text stays
Windows-1252 unless its accented letters fit no Western language and do fit another.
"""

import re
from collections import Counter

WESTERN = "cp1252"
_SAMPLE_WORDS = 5000
_WESTERN_ALPHABETS = (
    *("àâæçéèêëîïôœùûüÿ", "áéíñóúü¿¡ºª", "áâãàçéêíóôõúüºª", "äöüßé", "àèéìíòóù", "àçéèíïòóúü"),
    *("æøåé", "åäöéšž", "éèëïöü", "äöõüšž"),
)
# A code page, a language's accented letters, and those of them that must be seen to believe it.
_RIVALS = (
    ("cp1250", "ąćęłńóśźż", "ąćłśźż"),
    ("cp1250", "áčďéěíňóřšťúůýž", "ěřšťůýž"),
    ("cp1250", "áäčďéíĺľňóôŕšťúýž", "ľšťýž"),
    ("cp1250", "áéíóöőúüű", "őű"),
    ("cp1250", "ăâîşţ", "şţ"),
    ("cp1250", "čćđšž", "ćđšž"),
    ("cp1254", "âçğıİîöşûü", "ğıİş"),
    ("cp1257", "ąčęėįšųūž", "ėšųž"),
    ("cp1257", "āčēģīķļņšūž", "šūž"),
    *((page, own, own) for page in ("cp850", "mac_roman") for own in _WESTERN_ALPHABETS[:4]),
)
_OTHER_SCRIPTS = ["cp1251", "cp1253", "cp1255", "cp1256", "cp874", "cp932", "gbk", "cp949", "cp950"]
_WORD = re.compile(rb"(?<![A-Za-z])[A-Za-z]*+[\x80-\xff][A-Za-z\x80-\xff]*")
# Units, diameters and typography, which say nothing about the language.
_NEUTRAL = re.compile(
    rb"(?<![A-Za-z\x80-\xff])(?:[cdkmN]?m[\xb2\xb3]|[\xd8\xf8\xb5\xba][A-Za-z]?)(?![A-Za-z\x80-\xff])"
    rb"|[\x80\x85\x91-\x97\x99\xa0\xab\xad\xae\xb0\xb1\xb4\xb7\xbb\xd7]"
)


def guess_code_page(data: bytes) -> tuple[str, bool]:
    """The likeliest code page, and whether the text is plainly Western."""
    words = [found[0] for found, _ in zip(_WORD.finditer(data), range(_SAMPLE_WORDS), strict=False)]
    telling = [word for word in _NEUTRAL.sub(b" ", b" ".join(words)).split() if len(word) > 1]
    letters = b"".join(word for word in telling if not word.isascii())
    high = Counter(byte for byte in letters if byte > 127)
    if not high:
        return WESTERN, True
    if high.total() >= 4 and high.total() > 0.7 * len(letters):
        return _other_script(data, high), False
    western = max(_fit(high, WESTERN, alphabet) for alphabet in _WESTERN_ALPHABETS)
    if western < 0.9:
        fit, page = max(
            (
                (_fit(high, page, alphabet), page)
                for page, alphabet, own in _RIVALS
                if _fit(high, page, own)
            ),
            key=lambda rival: rival[0],
            default=(0.0, WESTERN),
        )
        if fit >= 0.95:
            return page, False
        # The second byte of a Japanese or Chinese character may be a plain letter.
        if western < 0.3 and high.total() >= max(6, 0.5 * len(letters)):
            return _other_script(data, high), False
    return WESTERN, western >= 0.9


def _fit(high: Counter[int], page: str, alphabet: str) -> float:
    """The share of these bytes that are letters of the alphabet in this code page."""
    known = set((alphabet + alphabet.upper()).encode(page, "ignore"))
    return sum(count for byte, count in high.items() if byte in known) / high.total()


def _other_script(data: bytes, high: Counter[int]) -> str:
    # A few Russian words are too few for the detector, but their commonest letters give them away.
    russian = "абвгдеёжзийклмнопрстуфхцчшщъыьэюяіїєґ"
    vowels, commonest = _fit(high, "cp1251", "аеиоуыяі"), _fit(high, "cp1251", "оеаинтср")
    if _fit(high, "cp1251", russian) > 0.97 and vowels > 0.33 and commonest > 0.5:
        return "cp1251"
    from charset_normalizer import from_bytes

    lines = [line for line in data[: 1 << 20].splitlines() if not line.isascii()] or [data]
    best = from_bytes(b"\n".join(lines), cp_isolation=_OTHER_SCRIPTS).best()
    return best.encoding if best else "cp1251"
