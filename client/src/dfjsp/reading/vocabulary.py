"""What people call our sheets, columns and values, in English, German and Chinese.

Case, spacing and punctuation do not count, and a column always answers to its own name.
"""

SHEETS = {
    "routing": "routings, order book, Arbeitsplan, Arbeitspläne, Auftragsbuch, 工艺路线",
    "calendars": "calendar, Kalender, 日历",
    "shifts": "shift, Schichten, Schichtplan, 班次",
    "calendar_exceptions": "holidays, overtime, Feiertage, 节假日, 假期",
    "machines": "machine, Maschinen, 机器, 设备, 机床",
    "setups": "changeovers, Rüstzeiten, Rüstmatrix, 换型",
    "resources": "people, people and tools, Personal, Mitarbeiter, Ressourcen, 人员, 资源",
    "skills": "Qualifikationen, 技能",
    "needs": "Bedarfe, 资源需求",
    "absences": "Abwesenheiten, 缺勤",
    "breakdowns": "Störungen, 故障",
    "orders": "Aufträge, 订单",
    "jobs": "",
    "operations": "Arbeitsgänge, 工序",
    "operation_machines": "",
    "precedences": "",
    "reports": "Rückmeldungen, 报工",
    "settings": "Einstellungen, 设置",
}


def _numbered(*nouns: str) -> str:
    """Each noun alone, and with the endings that say "number"."""
    endings = ("", "id", "no", "nr", "num", "number", "code", "nummer", "snummer", "snr")
    chinese = ("", "号", "编号", "编码", "代码")
    return ", ".join(
        noun + ending for noun in nouns for ending in (endings if noun.isascii() else chinese)
    )


ORDER = _numbered("order", "Auftrag", "订单")
SALES_ORDER = _numbered("sales order", "customer order", "Kundenauftrag", "销售订单", "客户订单")
JOB = _numbered(
    *("job", "work order", "WO", "production order", "shop order", "manufacturing order"),
    *("Fertigungsauftrag", "FA", "Werkauftrag", "Arbeitsauftrag"),
    *("工单", "生产订单", "生产工单", "任务", "作业"),
)
PART = _numbered(
    *("part", "workpiece", "component", "item", "product"),
    *("Teil", "Teile", "Bauteil", "Werkstueck", "Artikel", "零件", "工件", "产品"),
)
JOB_NAME = (
    "job description, part name, part description, item name, item description, product name,"
    " Teilename, Teilebezeichnung, Artikelbezeichnung, Benennung, 零件名称, 工件名称, 产品名称"
)
NAME = "name, description, Bezeichnung, Beschreibung, 名称, 姓名, 描述"
STEP = (
    _numbered("step", "seq", "sequence", "op seq", "Schritt", "Arbeitsschritt", "Folge")
    + ", op no, op nr, op num, op number, oper no, operation no, operation nr, operation number,"
    " operation sequence, Reihenfolge, Arbeitsfolge, Arbeitsgangnummer, Arbeitsgangnr, AG Nr,"
    " Vorgangsnummer, Vorgangsnr, 工序号, 工序编号, 工序序号, 工序顺序, 工步, 步骤, 顺序"
)
OPERATION = "operation, op, oper, Arbeitsgang, Vorgang, AG, AVO, AFO, 工序"
POSITION = "position, pos, 序号"
OPERATION_NAME = (
    "op name, operation description, op description, process, Vorgangsbezeichnung,"
    " Arbeitsgangbezeichnung, Tätigkeit, 工序名称, 工序内容, 工艺"
)
MACHINE = (
    _numbered("machine", "Maschine", "Maschinen", "equipment", "机器", "设备", "机床", "机台")
    + ", machines, eligible machines, possible machines, 可用设备, 可选设备, 可用机器"
)
MACHINE_NAME = "machine name, Maschinenname, Maschinenbezeichnung, 机器名称, 设备名称, 机床名称"
WORKPLACE = "resource, workstation, station, Ressource, Anlage, Arbeitsplatz, 工位"
WORK_CENTER = (
    _numbered("work center", "work centre", "工作中心")
    + ", WC, work ctr, machine group, Maschinengruppe, Arbeitsplatzgruppe, 设备组, 机床组"
)
DURATION = (
    "run time, processing time, process time, machining time, machine time, operation time,"
    " op time, run, Dauer, Bearbeitungszeit, Bearbeitungsdauer, Laufzeit, Maschinenzeit,"
    " 工时, 加工时间, 加工工时, 加工时长, 时长, 持续时间, 用时"
)
TIME = "time, length, estimate, Zeit, Vorgabezeit, Sollzeit, Planzeit, 时间"
PER_PIECE = (
    "time per piece, per part, time per part, per unit, time per unit, piece time, unit time,"
    " cycle time, cycle, Stückzeit, Zeit je Stück, Zeit pro Stück, Zeit je Einheit, te, Taktzeit,"
    " Zykluszeit, 单件工时, 单件时间, 单件加工时间, 节拍"
)
SETUP = (
    "setup time, changeover, changeover time, Rüstzeit, Rüsten, tr,"
    " 准备时间, 准备工时, 换型时间, 换模时间, 调机时间, 装夹时间"
)
FITTING = "fitting time, Einpassen, Einpasszeit, 钳工时间, 钳工工时, 修配时间"
TRANSFER = (
    "transfer time, move time, wait time, transport time, Transportzeit, Übergangszeit,"
    " Liegezeit, 转运时间, 运输时间, 转移时间"
)
TIME_UNIT = "unit, time unit, uom, Einheit, Zeiteinheit, 单位, 时间单位"
DUE = (
    "due, due date, due on, due by, date due, deadline, delivery, delivery date, promise date,"
    " promised date, required date, need date, Termin, Liefertermin, Lieferdatum, Endtermin,"
    " Fällig, Fällig am, Fälligkeit, Fälligkeitsdatum, Fertigstellungstermin, Frist,"
    " 交期, 交货期, 交货日期, 交付日期, 交货时间, 截止日期, 截止时间, 到期日, 到期日期"
)
RELEASE = (
    "release, release date, released, earliest start, available from, not before,"
    " Freigabe, Freigabedatum, Freigabetermin, Frühester Start, Frühester Beginn,"
    " 下达日期, 投产日期, 投放日期, 释放日期, 释放时间, 最早开始, 最早开始时间, 最早开工"
)
START_DATE = "start date, Starttermin, Startdatum, 开始日期, 开工日期"
OPERATION_RELEASE = "material date, step release, Materialtermin, 到料日期"
QUANTITY = (
    "qty, order qty, order quantity, pieces, pcs, lot size, batch size,"
    " Menge, Stückzahl, Stück, Stk, Anzahl, Losgröße, Auftragsmenge, 数量, 件数, 批量"
)
URGENT = "rush, rush order, expedite, hot, Eilig, Eilauftrag, Dringend, 加急, 紧急, 是否加急, 急件"
ON_HOLD = "hold, Gesperrt, Angehalten, Zurückgestellt, 暂停, 挂起, 暂缓"
CANCELLED = "canceled, Storniert, 取消, 已取消"
WEIGHT = "importance, Gewichtung, 权重"
CATEGORY = "Kategorie, 类别, 分类"
FAMILY = "setup family, setup group, Familie, Rüstfamilie, Rüstgruppe, 产品族, 族"
FITTER = "fitter, Werkzeugmacher, Schlosser, 钳工"
PART_OF = "assembly, parent, parent job, goes into, Baugruppe, Teil von, 上级工单, 所属装配"
SEND_AHEAD = "transfer batch, Weitergabemenge, 转移批量"
MAY_PAUSE = "can pause, interruptible, Unterbrechbar, 可中断"
CALENDAR = "calendar, shift pattern, Kalender, Schichtmodell, 日历"
TIME_ZONE = "zone, Zeitzone, 时区"
WEEKDAY = "weekdays, day, days, Wochentag, Wochentage, Tag, Tage, 星期"
START = (
    "start, starts, start time, start date, from, begin, first day, date, since,"
    " Beginn, Anfang, Von, Datum, 开始, 开始时间, 开始日期, 日期"
)
END = "end, ends, end time, end date, to, until, last day, Ende, Bis, 结束, 结束时间, 结束日期"
WORKING = "overtime, Überstunden, Mehrarbeit, 加班"
REASON = "cause, Grund, Ursache, 原因"
KIND = "type, Art, Typ, 类型"
FROM_FAMILY = "from, Von, Von Familie, 从"
TO_FAMILY = "to, Nach, Zu, Nach Familie, 到"
RESOURCE = (
    _numbered("resource", "Ressource", "资源")
    + ", person, person or tool, operator, employee, tool, Mitarbeiter, Werkzeug, 人员, 员工"
)
SKILL = "skill, skills, Qualifikation, Qualifikationen, 技能"
CAPACITY = "Kapazität, 容量"
DURING = "phase, Während, 阶段"
AMOUNT = "share, Anteil, Menge, Anzahl, 数量"
GOOD = "Gutmenge, 合格数"
SCRAP = "Ausschuss, 报废数"

MACHINE_KINDS = {
    "machine": "Maschine, 机器, 设备, 机床",
    "fitter": FITTER,
    "subcontractor": "outside, external, Fremdvergabe, extern, Lieferant, 外协",
}
RESOURCE_KINDS = {
    "operator": "person, Mitarbeiter, Bediener, Werker, 人员, 操作工",
    "tool": "Werkzeug, 工具, 工装",
}
PHASES = {"both": "beides, 全程", "setup": "Rüsten, 准备", "machining": "Bearbeitung, 加工"}

TOTALS = (
    "total, totals, subtotal, grand total, sum, Summe, Gesamt, Gesamtsumme, Zwischensumme,"
    " Ergebnis, Gesamtergebnis, 合计, 总计, 小计, 汇总"
)
# Words in a header's brackets that say nothing of its unit.
ASIDES = (
    "plan, planned, estimate, estimated, est, total, optional, required, decimal,"
    " Soll, geplant, gesamt, 计划, 预计"
)
EACH_PIECE = "pc, pcs, piece, part, unit, ea, each, Stk, St, Stück, Teil, 件, 个"
