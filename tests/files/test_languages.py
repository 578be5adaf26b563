"""Names in the code pages that spreadsheets write, and headers in other languages than English."""

import warnings
from itertools import pairwise
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ccs_core as ccs
from ccs_core.files.networks import File, parse_network
from ccs_core.files.options import ReadOptions

NAMES = [
    ("cp1252", "Muñoz Ibáñez Núñez García Peña López"),
    ("cp1252", "Simões Gonçalves João Camões Antônio Magalhães"),
    ("cp1252", "Hélène François Noël Benoît Inès Chloé"),
    ("cp1252", "Søren Bjørn Åse Kjær Møller Håkon"),
    ("cp1252", "Muñoz Søren François Müller João Niccolò"),
    ("cp1250", "Wałęsa Dąbrowski Woźniak Kamiński Żak Michał"),
    ("cp1250", "Dvořák Černý Němec Růžička Jiří Šťastný"),
    ("cp1250", "Erdős Petőfi Szűcs Kovács Győző László Németh"),
    ("cp1250", "Kovačić Đurić Perković Babić Vučković Čačić"),
    ("cp1254", "Yılmaz Şahin Doğan Öztürk Çağla Güneş"),
    ("cp1257", "Bērziņš Kalniņš Jānis Līga Ozoliņš Krūmiņš"),
    ("mac_roman", "Muñoz Ibáñez Núñez García Peña López"),
    ("cp850", "Müller Jürgen Schäfer Köhler Weiß Förster"),
    ("cp1251", "Иванов Петрова Смирнов Кузнецова Соколов Морозова"),
]
ODD = [
    "luisÁlvarez",
    "McÉvoy",
    "deÁvila",
    "iÖrn",
    "Acme®",
    "Luis³",
    "Ana·Sol",
    "O´Brien",
    "¥en",
    "Loïc",
    "Bo",
]
HEADERS = (
    "desde,hasta De,À de,para Von,Nach da,a van,naar Från,Till fra,til od,do От,До Από,Προς Origen,Destino "
    "Source,Cible Quelle,Ziel De_la,La"
)


def chain(names, encoding):
    rows = "".join(f"{a};{b}\r\n" for a, b in pairwise(names))
    return parse_network(File("f", f"source;target\r\n{rows}".encode(encoding)), None, ReadOptions())


@pytest.mark.parametrize("encoding, names", NAMES)
@settings(max_examples=15)
@given(odd=st.sampled_from(ODD), data=st.data())
def test_one_odd_name_does_not_respell_the_rest(encoding, names, odd, data):
    odd = odd.encode(encoding, "ignore").decode(encoding)
    names = data.draw(st.permutations([*names.split(), odd]))
    assert list(chain(names, encoding)) == names


def test_the_spanish_spreadsheet_is_read_without_a_warning():
    with warnings.catch_warnings(action="error"):
        graph = ccs.read_network(Path(__file__).parent / "awkward/spanish_excel.csv")
    assert {"Muñoz", "Ibáñez", "luisÁlvarez"} < set(graph)


@pytest.mark.parametrize("names, encoding", [("Luis³ Peña Muñoz", "cp1252"), ("Nowak Wałęsa", "cp1250")])
def test_one_name_that_speaks_for_another_page_raises_a_doubt(names, encoding):
    (doubt,) = chain(names.split(), encoding).graph["report"].doubts
    assert any(word in names.split() and chosen == {"encoding": encoding} for word, chosen in doubt.choices)


def test_text_that_is_partly_utf_8_is_refused(read):
    with pytest.raises(ValueError, match="line 2: the text is not all UTF-8"):
        read("from,to\nZoë,Bo\n".encode("cp1252") + "José,Zoë\nRenée,Bo\n".encode())


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("header", HEADERS.split())
@pytest.mark.parametrize("a, b, c", [("Ana", "Luis", "Eva"), "123"])
def test_from_and_to_make_a_header_in_either_order(read, header, a, b, c):
    source, target = header.split(",")
    assert list(read(f"{source},{target}\n{a},{b}\n{b},{c}\n").edges) == [(a, b), (b, c)]
    assert set(read(f"{target};{source}\n{b};{a}\n{c};{b}\n").edges) == {(a, b), (b, c)}


def test_such_words_are_players_where_they_come_again_or_further_down(read):
    assert list(read("de,a\na,en\nen,de\n").edges) == [("de", "a"), ("a", "en"), ("en", "de")]
    assert read("FR,DE\nDE,A\nA,FR\n").size() == 3
