"""The names of US states and of countries."""

import json
import re
import unicodedata
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

GAZETTEER = Path(__file__).with_name("gazetteer.npz")
TERRITORIES = {
    "PR": "Puerto Rico",
    "GU": "Guam",
    "VI": "US Virgin Islands",
    "AS": "American Samoa",
    "MP": "Northern Mariana Islands",
}
OTHER_COUNTRY_NAMES = {
    "US": "United States of America, U.S., U.S.A., America, Estados Unidos, EE. UU., EUA, États-Unis",
    "GB": "UK, Great Britain, England, Scotland, Wales, Northern Ireland, Reino Unido, Royaume-Uni",
    "DE": "Deutschland, Alemania, Allemagne, Alemanha",
    "ES": "España, Espagne, Spanien, Espanha",
    "FR": "Francia, Frankreich, França",
    "IT": "Italia, Italie, Italien",
    "AT": "Österreich, Autriche",
    "CH": "Schweiz, Suisse, Suiza, Svizzera",
    "BE": "België, Belgique, Belgien, Bélgica",
    "NL": "Netherlands, Nederland, Niederlande, Pays-Bas, Holland",
    "BR": "Brasil, Brésil, Brasilien",
    "PL": "Polska, Polen, Pologne",
}
PROVINCES = {  # which addresses end in, as American ones do in a state
    "CA": "Ontario, Québec, British Columbia, Alberta, Manitoba, Saskatchewan, Nova Scotia, New Brunswick, ON, QC",
    "AU": "New South Wales, Queensland, South Australia, Western Australia, Tasmania, NSW, VIC, QLD, TAS, ACT",
}
SHORT_WORDS = {"saint": "st", "sankt": "st", "sainte": "ste", "fort": "ft", "mount": "mt"}
_WORD = re.compile(r"[^\W_]+")


def key(name: str) -> str:
    """Equal for St. Étienne and saint-etienne."""
    plain = name.casefold()
    if not plain.isascii():
        plain = "".join(c for c in unicodedata.normalize("NFKD", plain) if not unicodedata.combining(c))
    return "".join([SHORT_WORDS.get(word, word) for word in _WORD.findall(plain)])


def geonames(table: str) -> Any:
    """One of those that `mapmaking.gazetteer` packs."""
    with np.load(GAZETTEER) as tables:
        return json.loads(tables[table].tobytes())


def state_code(text: str) -> str | None:
    return _states().get(key(text)) if text else None


def country_code(text: str) -> str | None:
    return _countries().get(key(text)) if text else None


def country_of_province(text: str) -> str | None:
    return _provinces().get(key(text)) if text else None


@cache
def _provinces() -> dict[str, str]:
    return {key(name): code for code, names in PROVINCES.items() for name in names.split(",")}


@cache
def _states() -> dict[str, str]:
    names = geonames("states") | TERRITORIES
    return {key(text): code for code, name in names.items() for text in (code, name, f"US-{code}")}


@cache
def _countries() -> dict[str, str]:
    official = {key(name): code for code, names in geonames("countries").items() for name in (code, *names)}
    return official | {key(name): code for code, names in OTHER_COUNTRY_NAMES.items() for name in names.split(",")}
