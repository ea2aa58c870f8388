"""What shops call their columns."""

import re
import unicodedata
from collections.abc import Sequence
from enum import Enum
from functools import lru_cache


class Role(Enum):
    TOOL = "tool"
    JOB = "job"
    PROGRAM = "program"
    QUANTITY = "quantity"
    SIZE = "size"
    LENGTH = "length"
    TIME = "time"
    CLOCK = "clock"
    DURATION = "duration"
    DEADLINE = "deadline"
    RESIDENT = "resident"
    SECONDS = "switch time"
    MACHINE = "machine"
    EVENT = "event"
    USES = "uses"
    DETAIL = "detail"
    DESCRIPTION = "description"
    STEP = "step"
    UNIT = "unit"
    DESIGNATOR = "designator"
    VALUE = "value"
    PACKAGE = "package"
    PLACEMENT = "placement"


EXACT, CLEAR, POSSIBLE = range(3)
SURE_SCORE = 4  # see `heading_score`

_LONGEST = 60
_NEVER = "(?!)"
_ID = "(?:ids?|no|nr|n|num|numbers?|nummer|numero|names?|nom|nombre|code|codigo|index|ident|ref)"
_OF = "(?:de|del|di|da|d|of)?"
_TOOL = (
    "(?:tools?|werkzeuge?|wkz|wz|outils?|herramientas?|utensil[ei]|ferramentas?|gereedschap"
    "|narzedzi[ea]|nastroj|verktyg|takım|инструмент|工具|刀具|공구)"
)
_ASIAN_ID = "(?:号|號|番号|编号|編號|名|名称|번호|no|id)?"
_IN_USE = "(?:current|active|spindle|requested|required|needed|used|called|new|cutting)"
_JOB = (
    "(?:jobs?|(?:fertigungs|arbeits|produktions)?auftrags?|(?:works?|production|shop)order"
    "|trabajo|orden(?:de)?(?:trabajo|fabricacion|produccion)|ordre(?:de)?(?:fabrication|travail)"
    "|commessa|ordinedi(?:lavoro|produzione)|ordemde(?:producao|servico|fabrico|trabalho)"
    f"|werkorder|zlecenie|zakazka|заказ|(?:工单|工單|订单|ジョブ|製造指図|작업지시){_ASIAN_ID})"
)
_PROGRAM = "(?:(?:nc|cnc|main|part)?(?:programm?[aes]?|prog|prg|pgm)|(?:nc)?(?:file|datei)|程序)"
_JOB_LIKE = (
    f"(?:{_PROGRAM}|order|part|product|board|pcb|batch|lot|recipe|operation|kit|setup"
    "|teil|artikel|produkt|werkstuck|piece|pieza|ordre|orden|wo)"
)
_SLOTS = (
    "(?:slots|pockets|pots|platze|plaetze|emplacements|posti|ranuras|posiciones|alojamientos"
    "|posizioni|posicoes|plaatsen|刀位数|槽位数|占用刀位数?|ポット数|スロット数)"
)
_SIZE = "(?:sizes?|grosse|groesse|taille|tamano|tamanho|dimensione|rozmiar|размер|尺寸|サイズ)"
_WIDTH = "(?:width|breite|largeur|anchura|ancho|larghezza|宽度|幅)"
_ACROSS = f"(?:diameter|diam|dia|ø|durchmesser|diametr[eo]|srednica|prumer|диаметр|直?径|{_WIDTH})"
_TIME = (
    "(?:time|date|timestamp|datetime|zeit|datum|uhrzeit|zeitstempel|zeitpunkt|heure|horodatage"
    "|fecha|hora|data|ora|tijd|czas|дата|время|日時|日付|時刻|时间|日期)"
)
_MACHINE = (
    "(?:machine|maschinen?|masch|maquina|macchina|maszyna|stroj|станок|cnc|machinetool"
    "|(?:work|machining)(?:cent(?:er|re)|ctr|place|station|cell)|arbeitsplatz|anlage|equipment"
    "|centrode(?:trabajo|trabalho)|centrodilavoro|postede(?:travail|charge)|resource|ressource"
    f"|device|(?:机床|机台|机器|设备|機台|機械|設備|号機|설비){_ASIAN_ID})"
)
_EVENT = (
    "(?:event|ereignis|evenement|evento|action|aktion|accion|azione|transaction|movement"
    "|bewegungs?|событие|事件|动作|イベント)"
)
_USES = (
    "(?:uses|usage|calls|requests|changes|loads|hits|occurrences|aufrufe|einsatze|verwendungen"
    "|usos|utilisations)"
)
_DAY = "(?:date|day|datum|tag|fecha|data|дата)"
_DUE = (
    "(?:due|deadline|(?:liefer|end|fertigstellungs)?termin|fae?llig(?:keits?)?|echeance|delai"
    "|limite?|vencimi?ento|scadenza|(?:prazo|plazo)(?:deentrega)?|verval|terminrealizacji|teslimtarihi"
    "|срок(?:сдачи|поставки|выполнения)?|納期|期限|交期|交货期|交貨期|截止日期|납기일?)"
)
_DELIVERY = (
    "deliver[y]?|ship(?:ping)?|need(?:ed)?|required|promised?|(?:finish|complete)by|liefer(?:ung)?"
    "|livraison|entrega|consegna|lever|leverans|(?:termin)?(?:dostawy|dodani)|поставки|отгрузки"
    "|交[货貨付]日期?|納[品入]日|出荷日"
)

# For each role: its EXACT, CLEAR and POSSIBLE headings, without case, accents or punctuation.
_HEADINGS = {
    Role.TOOL: (
        _TOOL,
        f"{_IN_USE}?{_TOOL}{_ID}?{_IN_USE}?|{_ID}{_OF}{_TOOL}|t{_ID}|{_TOOL}{_ASIAN_ID}|刀号",
        f"t|requests?|(?:cutter|feeder|component|material|reel|item|bauteil)s?{_ID}?"
        f"|{_TOOL}(?:description|bezeichnung|calls?|sequence|list)",
    ),
    Role.JOB: (
        _JOB,
        f"{_JOB}(?:{_ID}|types?|typ|art)|{_ID}{_OF}{_JOB}|order{_ID}",
        f"{_JOB_LIKE}s?(?:{_ID}|types?)?|type",
    ),
    Role.PROGRAM: (f"{_PROGRAM}{_ID}?",),
    Role.QUANTITY: (
        "(?:order|ordered|planned|batch|lot|auftrags|soll|plan|bestell)?"
        "(?:qty|quantity|menge|stuckzahl|stueckzahl|quantite|qte|cantidad|quantita|quantidade"
        "|aantal|ilosc|количество|数量|個数|수량)(?:ordered|planned|required)?"
        "|(?:lot|batch)size|losgrosse|runs|repeats?|repetitions|wiederholungen",
        f"(?:{_ID}{_OF})?(?:pieces|parts|units|cycles|runs)|pcs|stuck|stk|anzahl|count|amount|times",
        "(?!.*(?:scrap|reject|done|ship|stock|ausschuss)).*(?:qty|quantity|menge).*",
    ),
    Role.SIZE: (
        f"{_SIZE}|{_SLOTS}",
        f"{_TOOL}(?:{_SIZE}|{_SLOTS})|(?:slot|pocket)(?:width|count|size)|platzbedarf"
        f"|(?:{_ID}|{_SIZE}in|{_SIZE}|widthin|anzahl|magazine?|belegte){_OF}{_SLOTS}"
        f"|{_SLOTS}(?:needed|used|required|taken|occupied|ocupad[ao]s|occupes|occupati)",
    ),
    # A size in millimetres is an EXACT length, and any other heading with such a unit a POSSIBLE.
    Role.LENGTH: (
        _NEVER,
        f"(?:{_TOOL}|cutter|cutting|max|nominal|nenn|tape|feeder|reel)?{_ACROSS}(?:{_OF}{_TOOL})?",
        f".*(?:diameter|durchmesser)|(?:{_TOOL}|overall|gauge)?(?:length|lange|laenge|radius)|[dlr]"
        "|(?:length|diameter|dia|radius)(?:offset|geometry|wear)",
    ),
    Role.TIME: (
        f"{_TIME}(?:and|und|et|y)?{_TIME}?(?:utc|local)?",
        f"(?:start|event|call|change|log|request|local|utc|shift|schicht){_TIME}|ts|when|start"
        "|started|beginn|(?:started|created|logged|called|requested)(?:at|on)",
    ),
    Role.CLOCK: (
        "uhrzeit|clock(?:time)?|timeofday|heure|hora|ora|時刻|(?:start|beginn?).*|timestamp",
    ),
    Role.DURATION: (
        ".*(?:duration|dauer|duree|duracion|durata|duracao|elapsed|时长).*|minutes|mins?|hours"
        "|(?:cycle|cut|cutting|run|running|machining|processing|usage|use|setup|total|spindle|op"
        "|operation|lauf|takt|zyklus|bearbeitungs|eingriffs|einsatz|schnitt|rust|stand)"
        "(?:time|zeit)|time(?:used|taken|spent|incut|inuse)",
    ),
    Role.DEADLINE: (
        f"(?:order|job)?(?:{_DAY}{_OF})?{_DUE}(?:{_DAY}|by|on|am|bis)?",
        f"(?:{_DAY}{_OF})?(?:{_DELIVERY})(?:{_DAY}|by|on|am|bis)?",
        "(?!start|beginn|anfang)(?:(?:due|deadline|deliver|ship|need|required|promise|liefer|fallig"
        "|entrega).*|.*(?:termin|duedate|deadline|(?:delivery|ship)date|livraison|entrega|consegna))",
    ),
    Role.RESIDENT: (
        "resident|residente",
        "(?:is)?(?:resident|permanent|fixed|pinned)(?:ly)?(?:tool|loaded|inmagazine)?|permanente"
        "|(?:stays?|remains?|keep|kept|always)(?:loaded)?(?:loaded|in(?:the)?(?:machine|magazine))"
        "|fest|fijo|fixe|fisso|(?:stamm|standard)werkzeug|standardtool|festgerustet|常驻|常駐"
        "|bleibt(?:in(?:der)?maschine|immagazin)",
    ),
    Role.SECONDS: (
        f"{_TOOL}?(?:switch|switching|change|changeover|swap|exchange|setup|load|loading)"
        f"(?:time|duration|(?:time)?(?:in)?(?:seconds|secs?|s|minutes|mins?))"
        f"|{_TOOL}?(?:wechsel|rust)(?:zeit|dauer)(?:in)?(?:s|sek|min)?|tempsdechangement"
        "|tiempodecambio|换刀时间",
    ),
    Role.MACHINE: (
        f"(?:cnc)?{_MACHINE}{_ID}?|{_ID}{_OF}{_MACHINE}",
        f"(?:mach|mc|asset|assettag|magazine?){_ID}?",
        f"(?:line|linie|cell|zelle|station|plant|spindle|turret|wc|mill|lathe){_ID}?",
    ),
    Role.EVENT: (
        f"{_EVENT}(?:type|typ|art|name|code)?|(?:record|entry|message)type|dataitem{_ID}?",
    ),
    Role.USES: (
        f"(?:{_ID}{_OF})?times(?:used|called|loaded|requested)"
        f"|(?:{_ID}{_OF}|total|anzahl|{_TOOL})?{_USES}"
        f"(?:per.+)?|(?:use|usage|call|request|change)count|countof.+|anzahlvon.+|frequency|freq"
        "|haufigkeit|frecuencia|frequence|share|percent(?:age)?|probability|(?:使用|调用)?[次回]数",
        "count|anzahl|n|times|used|total.*|sumof.+|summevon.+",
    ),
    Role.DETAIL: (
        f"{_TOOL}?(?:name|description|bezeichnung|designation|type|typ)|holder|halter|flutes"
        f"|(?:pocket|pot|platz){_ID}?|manufacturer|hersteller|vendor|supplier",
    ),
    Role.DESCRIPTION: (
        f"{_TOOL}?(?:description|descr?|bezeichnung|beschreibung|benennung|designation|descripcion"
        "|descrizione|descricao|omschrijving|opis|popis|описание|наименование|描述|说明|説明)",
        f"{_TOOL}?(?:name|nom|nombre|nome|naam|nazwa|nazev|название|名称|名)",
        "comments?|kommentar|commentaire|comentario",
    ),
    Role.STEP: (f"(?:seq|sequence|step|op|operation|schritt|arbeitsgang|folge|reihenfolge){_ID}?",),
    Role.UNIT: ("units?|uom|einheit|unite|unidad",),
    # Those of a circuit board's bill of materials or pick-and-place file.
    Role.DESIGNATOR: (
        "(?:ref(?:erence)?|part)?designators?|ref(?:erence)?s?(?:des|id)?|referenz(?:en)?|位号",
        _NEVER,
        "(?:part|component)s?(?:id|name)?|name|bauteile?",
    ),
    Role.VALUE: (
        "(?:part|comp|component)?val(?:ue)?|wert|valeur|valore?|值|参数",
        "comment|designation|型号",
        "mpn|(?:manufacturer?|mfr|mfg|supplier|lcsc|jlcpcb)part(?:number|no)?1?|lcsc|partn(?:umber|o)",
    ),
    Role.PACKAGE: (
        "(?:pcb|comp)?(?:package|footprint)(?:name)?|pattern|gehause|bauform|boitier|封装",
    ),
    Role.PLACEMENT: (
        "(?:pos|position|mid|cent(?:er|re)|ref|pad|location|sym)?[xy](?:pos|loc|coord)?(?:mm|mil)?"
        "|rot(?:ation|ate)?|angle|orientation|position",
    ),
}
_PATTERNS = {role: [re.compile(each) for each in ranks] for role, ranks in _HEADINGS.items()}
_NUMBERED_TOOL = re.compile(f"(?:{_TOOL}|feeder|component){_ID}?[0-9]+")
_SEVERAL_TOOLS = re.compile("tools|werkzeuge|outils|herramientas|utensili|toollist|toolids")
_LENGTH_UNIT = re.compile(
    r"(?i)(?:\bin |_in_)?(?<![a-z])(?P<unit>mm|cm|millimet[er]+s?|inch(?:es)?|zoll|毫米)(?![a-z/])"
    r"|(?<=[(\[_ /])(?:in|\")\.?(?=[)\]]|$)|(?-i:(?<=[a-z])(?:MM|Mm))$"
)


@lru_cache(maxsize=4096)
def _plain(heading: str) -> str:
    without_units = re.sub(r"(?<=.)[(\[（][^()\[\]]*[)\]）]", "", heading)
    letters = _without_accents(without_units.casefold().replace("⌀", "ø"))
    return "".join(filter(str.isalnum, letters))


def _without_accents(text: str) -> str:
    parts = unicodedata.normalize("NFKD", text)
    return unicodedata.normalize("NFC", re.sub("[\u0300-\u036f]", "", parts))


@lru_cache(maxsize=1 << 15)
def rank(heading: str, role: Role) -> int | None:
    """How surely a heading names the role: EXACT, CLEAR, POSSIBLE, or None for not at all."""
    if len(heading) > _LONGEST:
        return None
    if role in (Role.SIZE, Role.LENGTH) and length_unit(heading):
        return _rank_of_length(_LENGTH_UNIT.sub("", heading)) if role is Role.LENGTH else None
    plain = _plain(heading)
    return next((i for i, pattern in enumerate(_PATTERNS[role]) if pattern.fullmatch(plain)), None)


def _rank_of_length(without_unit: str) -> int:
    if rank(without_unit, Role.SIZE) is not None:
        return EXACT
    return CLEAR if rank(without_unit, Role.LENGTH) == CLEAR else POSSIBLE


def length_unit(heading: str) -> str | None:
    """The unit that a heading such as "Size (mm)" states: "mm", "cm" or "in"."""
    found = _LENGTH_UNIT.search(heading[:_LONGEST])
    if not found:
        return None
    unit = (found["unit"] or found[0]).lower()
    return "cm" if unit == "cm" else "mm" if unit.startswith(("m", "毫")) else "in"


def names_bare_width(heading: str) -> bool:
    return bool(re.search(_WIDTH, _plain(heading[:_LONGEST]))) and not length_unit(heading)


def names_slots(heading: str) -> bool:
    """Whether it says slots or pockets outright, where "size" might be anything."""
    return bool(re.search(f"{_SLOTS}|slot|pocket|platz", _without_accents(heading.casefold())))


def best_columns(headings: Sequence[str], role: Role, worst: int = POSSIBLE) -> list[int]:
    """The columns that name the role most surely. More than one is an ambiguity."""
    ranks = [rank(heading, role) for heading in headings]
    best = min((each for each in ranks if each is not None and each <= worst), default=-1)
    return [column for column, each in enumerate(ranks) if each == best]


def numbered_tool_columns(headings: Sequence[str]) -> list[int]:
    """Columns such as "Tool 1", "Tool 2"."""
    return [i for i, text in enumerate(headings) if _NUMBERED_TOOL.fullmatch(_plain(text[:99]))]


def is_identifier(heading: str) -> bool:
    """Whether a heading is like "ID", "No." or "Name", which in a tool list names the tool."""
    return bool(re.fullmatch(_ID, _plain(heading[:_LONGEST])))


def names_several_tools(heading: str) -> bool:
    return bool(_SEVERAL_TOOLS.search(_plain(heading[:_LONGEST])))


def heads_a_board(row: Sequence[str]) -> bool:
    """Whether these are the headings of a bill of materials or a pick-and-place file."""
    if len(row) < 2 or not (designators := best_columns(row, Role.DESIGNATOR)):
        return False
    if best_columns(row, Role.PROGRAM) or best_columns(row, Role.JOB, CLEAR):
        return False  # orders have a reference and a value too
    signs = [
        best_columns(row, Role.VALUE, EXACT),
        best_columns(row, Role.PACKAGE),
        best_columns(row, Role.PLACEMENT)[1:],
    ]
    if rank(row[designators[0]], Role.DESIGNATOR) == EXACT:
        spelled_out = "des" in row[designators[0]].lower()
        return any(signs) or (spelled_out and bool(best_columns(row, Role.VALUE)))
    return sum(map(bool, signs)) > 1 and not best_columns(row, Role.SIZE)


def is_known(heading: str) -> bool:
    return any(rank(heading, role) is not None for role in Role)


def heading_score(row: Sequence[str]) -> int:
    """How much a row looks like headings: 0 for not at all, 4 or more for surely."""
    score = 8 * heads_a_board(row)
    for role, points in {Role.TOOL: 5, Role.JOB: 4, Role.SIZE: 3, Role.TIME: 3}.items():
        if best_columns(row, role):
            score += points if best_columns(row, role, CLEAR) else 2
    if not score:
        return 0
    lesser = (Role.LENGTH, Role.QUANTITY)
    backed = numbered_tool_columns(row) or any(best_columns(row, role, CLEAR) for role in lesser)
    return score + 2 * bool(backed)
