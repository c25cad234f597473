"""The fields of a table of parts and of a table of stock, and the headers that claim them.

A header is judged by its words, so that `Rebar Length(mm)` needs no entry of its own. A word that
is missing here costs a warning or an error by name, since its column is then left unused.
"""

from functools import lru_cache

from ...reading.fields import Fields
from ...reading.harmless import plain_words, without_accents
from ...reading.headers import Header, header
from ...reading.measures import kind_of


def words_of(text: str) -> frozenset[str]:
    return frozenset(without_accents(text.casefold()).split())


_LENGTH = words_of(
    "length lengths len lgth lg l cutlength länge laenge zuschnittlänge zuschnitt schnittlänge "
    "longueur longitud largo comprimento lunghezza lengte längd lengde længde pituus długość "
    "délka hossz uzunluk boy длина довжина 長さ 切断長 切断長さ 定尺 长度 長度 길이"
)
_SIZE = words_of("size sizes größe maß taille tamaño medida misura maat размер 寸法 尺寸")
_WIDTH = words_of(
    "width widths w breite largeur ancho largura larghezza breedte bredd bredde leveys szerokość "
    "šířka ширина 幅 宽度 폭"
)
# What parts must share to be cut from one bar, beside their width.
_MATERIAL = words_of(
    "material materials mat matl section profile shape grade species wood timber lumber alloy "
    "finish colour color thickness thick thk t height depth diameter dia diam ø od gauge gsm "
    "werkstoff profil querschnitt holzart güte farbe dicke stärke höhe durchmesser matériau "
    "matière essence épaisseur hauteur diamètre couleur perfil sección espesor diámetro madera "
    "espessura bitola materiale profilo sezione spessore materiaal profiel dikte tjocklek materiał "
    "grubość przekrój материал профиль сечение толщина диаметр 材質 素材 材料 規格 厚さ 材质 规格 "
    "厚度 재질 규격"
)
# These may be materials or not, so they are never taken for them, but get a warning.
_KINDS = words_of("category kategorie catégorie categoría type typ tipo")
_ONE_WORD = words_of("shapecode")  # how a rebar is bent, and not its shape
_QUANTITY = words_of(
    "qty qtys quantity count pcs pieces parts nos off demand required reqd needed ordered copies "
    "bars rolls anzahl anz menge stück stk stückzahl quantité qté nb cantidad cant piezas "
    "quantidade qtd qtde quantità qtà pezzi aantal antal antall määrä kpl ilość szt počet adet "
    "количество колво шт 数量 本数 個数 수량"
)
_ON_HAND = words_of("available bestand lagerbestand vorrat verfügbar disponible voorraad 在庫")
_COST = words_of(
    "cost price preis stückpreis einzelpreis kosten prix coût precio coste preço custo prezzo "
    "costo prijs pris hinta cena цена 単価 価格 单价"
)
_TRIM = words_of("trim anschnitt besäumung")
# The best first. A description may be long, and a number says little.
_NAMES = [
    words_of("name partname itemname designation bezeichnung benennung nom nombre nome naam namn")
    | words_of("nazwa název наименование название 名称 品名 部品名 품명"),
    words_of("part piece label mark barmark piecemark partmark component teil bauteil")
    | words_of("pièce repère pieza peça pezzo onderdeel element деталь 部品 零件"),
    words_of("description beschreibung descripción descrição descrizione omschrijving"),
    words_of("item member product id ref reference referencia partno partnumber partid itemno sku"),
]
# These say which of several lengths or counts is meant, or add nothing.
_AS_CUT = words_of("cut cutting raw rough blank roh corte coupe débit taglio")
_OF_A_BAR = words_of("stock bar raw purchase standard master roll")
TOTAL = words_of("total tot sum gesamt gesamtlänge totale totaal")
_FILLER = words_of(
    "of de da di du the no nr number each unit piece part bar rebar member steel item name code "
    "finished final net overall nominal to"
)
_NOT_ONE_PIECE = words_of("per pro par por min max minimum maximum tol tolerance edge")
_OF_A_SUBJECT = words_of("per names left right r start end")
_ENDS = {"min_count": words_of("min minimum"), "max_count": words_of("max maximum")}


def _claim(found: Header, role: str | None, rank: int = 0) -> Header:
    return found._replace(field=role, rank=rank)


def _length_rank(words: set[str], preferred: frozenset[str]) -> int | None:
    """`Cut length` beats `Length`, which beats `Finished length`. `Total length` is no size."""
    rest = words - _LENGTH
    # A lone L is a length, but the L of `Angle L` is not.
    if rest == words or rest & (TOTAL | _NOT_ONE_PIECE) or (words - rest == {"l"} and rest):
        return None
    return 0 if rest & preferred else 1 if not rest else 2 if rest <= _FILLER else 3


def _is(words: set[str], wanted: frozenset[str], beside: frozenset[str] = frozenset()) -> bool:
    """Whether a header has one of the `wanted` words, and none that changes its meaning."""
    return bool(words & wanted) and words <= wanted | beside | _FILLER


def _words(found: Header) -> set[str]:
    """Those of `Q'ty` and `Bar mark` are one word to us."""
    words = plain_words(found)
    joined = "".join(words)
    is_one = joined in _QUANTITY or joined in _ONE_WORD or any(joined in names for names in _NAMES)
    return {joined} if is_one else set(words)


def _shared_claim(found: Header, words: set[str], preferred: frozenset[str]) -> Header:
    """What parts and stock have in common. A width is the size only if there is no length."""
    if (rank := _length_rank(words, preferred)) is not None:
        return _claim(found, "weight", rank)
    for rank, wanted in ((4, _WIDTH), (6, _SIZE)):
        if _is(words, wanted, preferred):
            return _claim(found, "weight", rank + words.isdisjoint(preferred))
    if _is(words, _MATERIAL, _AS_CUT | _SIZE):
        return _claim(found, "material")
    for rank, names in enumerate(_NAMES):
        if len(words) == 1 and words <= names:
            return _claim(found, "name", rank)
    return _claim(found, None)


@lru_cache(maxsize=4096)
def _part_header(text: str) -> Header:
    found = header(text)
    words = _words(found)
    for role, end in _ENDS.items():
        if _is(words - end, _QUANTITY) and words & end:
            return _claim(found, role)
    is_a_mass = found.size_word in ("weight", "mass") or kind_of(found.unit) == "mass"
    if found.field in ("min_weight", "max_weight", "tolerance") and not is_a_mass:
        return found
    if _is(words, _QUANTITY, TOTAL) or (words & TOTAL and words - TOTAL in ({"no"}, {"number"})):
        return _claim(found, "demand", 0 if words & TOTAL else 1)
    if "stock" in words:  # the bar's length, or what the part is cut from, as in "2x4"
        return _claim(found, None)
    return _shared_claim(found, words, _AS_CUT)


@lru_cache(maxsize=4096)
def _stock_header(text: str) -> Header:
    found = header(text)
    words = _words(found)
    if found.field in ("value", "max_count"):
        return _claim(found, found.field, min(found.rank, 8))
    if _is(words, _COST) or (words & _COST and words - _COST - {"per"} <= _OF_A_BAR | {"length"}):
        return _claim(found, "value", 9)
    if _is(words, _QUANTITY | _ON_HAND):
        return _claim(found, "max_count", 9)
    if _is(words, _TRIM, words_of("end edge")):
        return _claim(found, "trim")
    return _shared_claim(found, words, _OF_A_BAR)


def is_across_the_bar(found: Header) -> bool:
    """Whether a column that could have been the size is, beside a length, part of the section."""
    return found.field == "weight" and _LENGTH.isdisjoint(plain_words(found))


def is_only_about(found: Header, subjects: frozenset[str]) -> bool:
    """`Total weight` and `Edge Length 1` are about their subject. `Edge allowance` may be more."""
    words = {word for word in plain_words(found) if not word.isdigit()}
    return _is(words, subjects, TOTAL | _AS_CUT | _LENGTH | _WIDTH | _OF_A_SUBJECT)


def speaks_of_a_material(found: Header) -> bool:
    """As `Material type` and `Section ref` do, though they claim no field."""
    return not (_MATERIAL | _KINDS).isdisjoint(_words(found))


PARTS = Fields(
    {"name": "name", "weight": "size", "demand": "demand", "material": "material"}
    | {"min_weight": "min_size", "max_weight": "max_size", "tolerance": "tolerance"}
    | {"min_count": "min_demand", "max_count": "max_demand"},
    _part_header,
    row="part",
    beside_the_size=["demand"],
    example="name,size,demand",
    names_may_repeat=True,
    may_have_a_margin=True,
    rows_may_lack_a_size=True,
)
STOCK = Fields(
    {"name": "name", "weight": "length", "value": "cost", "max_count": "available"}
    | {"material": "material", "trim": "trim"},
    _stock_header,
    row="stock",
    beside_the_size=["value", "max_count"],
    example="name,length,cost,available",
    names_may_repeat=True,
    may_have_a_margin=True,
    prefix="stock_",
)
