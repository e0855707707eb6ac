"""The keys that a row may name: those that are stored, and those that this load brings."""

from dataclasses import dataclass
from typing import Any

from psycopg import sql

from dfjsp.database import Connection, relation
from dfjsp.reading.block import Block
from dfjsp.reading.tables import ROUTING, TABLES


@dataclass
class Known:
    connection: Connection
    blocks: list[Block]

    def of(self, *tables: str) -> list[Block]:
        return [block for block in self.blocks if block.table.name in tables]

    def sent(self, name: str, *tables: str) -> set[Any]:
        return set().union(*(block.distinct(name) for block in self.of(*tables)))

    def stored(self, table: str, name: str, among: set[str] | None = None) -> set[str]:
        query = sql.SQL("SELECT DISTINCT {0} FROM {1} WHERE {0} IS NOT NULL").format(
            sql.Identifier(name), relation(table)
        )
        if among is None:
            return {key for (key,) in self.connection.execute(query)}
        query += sql.SQL(" AND {} = ANY (%s)").format(sql.Identifier(name))
        return {key for (key,) in self.connection.execute(query, [list(among)])}

    def machines(self) -> set[str]:
        """Without those that only an order book names."""
        return self.stored("machines", "machine_id") | self.sent("machine_id", "machines")

    def calendars(self) -> set[str]:
        return self.stored("calendars", "calendar_id") | self.sent(
            "calendar_id", "calendars", "shifts"
        )

    def work_centers(self) -> set[str]:
        """Those that have a machine."""
        return (
            self.stored("machines", "work_center")
            | self.sent("work_center", "machines")
            | {
                values["work_center"]
                for block in self.of("routing")
                if "work_center" in block.header.taken
                for _, values in block.rows
                if "work_center" in values and "machine_id" in values
            }
        )

    def unknown(self, table: str, keys: set[str]) -> set[str]:
        (name,) = TABLES[table].key
        keys = keys - self.sent(name, table, ROUTING.name)
        if table == "calendars":
            keys -= self.sent(name, "shifts")
        elif table == "machines":
            keys -= self.sent("fitter_id", "routing") | self.sent("order_fitter_id", "routing")
        elif table == "operations" and keys:
            keys -= {
                f"{values.get('job_id')}/{values.get('step')}"
                for block in self.of("routing")
                for _, values in block.rows
                if "operation_id" not in values
            }
        return keys - self.stored(table, name, keys) if keys else keys
