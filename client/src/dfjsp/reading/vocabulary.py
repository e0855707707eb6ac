"""What people call our sheets, columns and values, in English, German and Chinese.

Case, spacing and punctuation do not count, and a column always answers to its own name.
"""

WORKING = "overtime, Überstunden, Mehrarbeit, 加班"
SHEETS = {
    "routing": "routings, order book, Arbeitsplan, Arbeitspläne, Auftragsbuch, 工艺路线",
    "calendars": "calendar, Kalender, 日历",
    "shifts": "shift, working hours, Schichten, Schichtplan, Arbeitszeiten, 班次",
    "calendar_exceptions": f"holidays, public holidays, Feiertage, 节假日, 假期, {WORKING}",
    "machines": "machine, machine list, Maschinen, Maschinenliste, 机器, 设备, 设备清单, 机床",
    "setups": "setup, setup times, changeovers, Rüstzeiten, Rüstmatrix, 换型",
    "resources": "people, people and tools, operators, staff, employees,"
    " Personal, Mitarbeiter, Ressourcen, 人员, 员工, 资源",
    "skills": "Qualifikationen, 技能",
    "needs": "Bedarfe, 资源需求",
    "absences": "absence, leave, Abwesenheiten, Urlaub, 缺勤, 请假",
    "breakdowns": "breakdown, downtime, Störungen, Ausfälle, 故障, 停机",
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
    *("prod order", "mfg order", "works order", "MO"),
    *("Produktionsauftrag", "Betriebsauftrag", "生产单", "制造单", "派工单", "任务单"),
    *("Fertigungsauftrag", "FA", "Werkauftrag", "Arbeitsauftrag"),
    *("工单", "生产订单", "生产工单", "任务", "作业"),
)
PART = _numbered(
    *("part", "workpiece", "component", "item", "product"),
    *("Teil", "Teile", "Bauteil", "Werkstueck", "Artikel", "零件", "工件", "产品"),
)
JOB_NAME = (
    "job description, part name, part description, item name, item description, product name,"
    " material description, Materialkurztext, 物料名称, 品名,"
    " Teilename, Teilebezeichnung, Artikelbezeichnung, Benennung, 零件名称, 工件名称, 产品名称"
)
NAME = "name, description, Bezeichnung, Beschreibung, 名称, 姓名, 描述"
STEP = (
    _numbered("step", "seq", "sequence", "op seq", "Schritt", "Arbeitsschritt", "Folge")
    + ", op no, op nr, op num, op number, oper no, operation no, operation nr, operation number,"
    " oper num, oper seq, opr seq, operation seq,"
    " operation sequence, Reihenfolge, Arbeitsfolge, Arbeitsgangnummer, Arbeitsgangnr, AG Nr,"
    " Vorgangsnummer, Vorgangsnr, 工序号, 工序编号, 工序序号, 工序顺序, 工步, 步骤, 顺序"
)
OPERATION = "operation, op, oper, opr, Arbeitsgang, Vorgang, AG, AVO, AFO, 工序"
POSITION = "position, pos, 序号"
OPERATION_NAME = (
    "op name, operation description, op description, process, Vorgangsbezeichnung,"
    " op desc, step name, step description, operation short text, Kurztext Vorgang, Vorgangstext,"
    " Arbeitsgangbezeichnung, Tätigkeit, 工序名称, 工序内容, 工艺"
)
MACHINE = (
    _numbered("machine", "Maschine", "Maschinen", "equipment", "机器", "设备", "机床", "机台")
    + ", machines, mach, M/C, eligible machines, possible machines,"
    " 加工设备, 可用设备, 可选设备, 可用机器"
)
MACHINE_NAME = "machine name, Maschinenname, Maschinenbezeichnung, 机器名称, 设备名称, 机床名称"
WORKPLACE = _numbered(
    "resource", "workstation", "station", "Ressource", "Anlage", "Arbeitsplatz", "工位"
)
WORK_CENTER = (
    _numbered("work center", "work centre", "工作中心")
    + ", WC, work ctr, machine group, Maschinengruppe, Arbeitsplatzgruppe, 设备组, 机床组"
)
DURATION = (
    "run time, processing time, process time, machining time, machine time, operation time,"
    " op time, run, Dauer, Bearbeitungszeit, Bearbeitungsdauer, Laufzeit, Maschinenzeit,"
    " 工时, 加工时间, 加工工时, 加工时长, 时长, 持续时间, 用时"
)
TIME = (
    "time, length, estimate, standard time, std time,"
    " Zeit, Vorgabezeit, Sollzeit, Planzeit, 时间, 标准工时, 计划工时"
)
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
UNIT = "unit, units, uom, unit of measure, unit of meas code, Einheit, 单位"
TIME_UNIT = "time unit, unit of time, time uom, Zeiteinheit, ZE, 时间单位, 工时单位"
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
END_DATE = (
    "due dt, ship date, ship by, need by, required by, req due date, basic finish date,"
    " Eckendtermin, Wunschtermin, Kundentermin, 需求日期, 要求完成日期, 计划完工日期"
)
START_DATE = "start date, Eckstarttermin, Starttermin, Startdatum, 开始日期, 开工日期"
OPERATION_RELEASE = "material date, step release, Materialtermin, 到料日期"
QUANTITY = (
    "qty, order qty, order quantity, pieces, pcs, lot size, batch size,"
    " Menge, Stückzahl, Stück, Stk, Anzahl, Losgröße, Auftragsmenge, 数量, 件数, 批量"
)
OTHER_QUANTITY = (
    "job qty, batch qty, lot qty, prod qty, qty ordered, quantity ordered, required qty,"
    " target quantity, input quantity, operation quantity,"
    " Sollmenge, Fertigungsmenge, Vorgangsmenge, 生产数量, 计划数量, 工单数量, 订单数量"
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
SHIFT = "shift, shifts, Schicht, 班次"
TIME_ZONE = "zone, Zeitzone, 时区"
WEEKDAY = "weekdays, day, days, Wochentag, Wochentage, Tag, Tage, 星期"
DATE = "date, Datum, 日期"
START = (
    "start, starts, start time, start date, from, begin, first day, since,"
    f" Beginn, Anfang, Von, 开始, 开始时间, 开始日期, {DATE}"
)
END = "end, ends, end time, end date, to, until, last day, Ende, Bis, 结束, 结束时间, 结束日期"
REASON = "cause, Grund, Ursache, 原因"
KIND = "type, Art, Typ, 类型"
FROM_FAMILY = "from, Von, Von Familie, 从"
ANY_FAMILY = "any, all, other, alle, beliebig, 任意, 其他"
TO_FAMILY = "to, Nach, Zu, Nach Familie, 到"
RESOURCE = (
    _numbered("resource", "person", "operator", "employee", "tool")
    + ", person or tool, Personalnummer, Personalnr, 工号, "
    + _numbered("Ressource", "Mitarbeiter", "Werkzeug", "资源", "人员", "员工")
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
