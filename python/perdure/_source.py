"""What a graph was read from. The widget reads the same again, with the same reader."""

from dataclasses import dataclass, field
from typing import Any

import pyarrow as pa


@dataclass(frozen=True)
class Source:
    files: list[tuple[str, bytes]]
    """The name and the content of each. A frame is one Arrow stream."""
    entities: bytes | None
    options: dict[str, Any]
    """Those of the reader, as the binding takes them."""
    library: str
    schema: pa.Schema | None
    """That of a frame."""
    restrictions: list[dict[str, Any]] = field(default_factory=list)

    def type_of(self, columns: list[str] | None) -> pa.DataType | None:
        """The type of a frame's column, given the columns that have some role."""
        if self.schema is None or not columns:
            return None
        if len(columns) > 1 or columns[0] not in self.schema.names:
            return pa.large_string()
        return self.schema.types[self.schema.names.index(columns[0])]
