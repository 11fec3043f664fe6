"""`finitum backends`."""

from finitum.cli.terminal import write_table
from finitum.registry import DEFAULT_BACKEND, installed


def backends() -> None:
    """List the installed backends and how each does its operations."""
    tables = {name: backend.operations() for name, backend in installed().backends.items()}
    operations = dict.fromkeys(operation for table in tables.values() for operation in table)
    write_table(
        ["Operation", *(f"{name} (default)" if name == DEFAULT_BACKEND else name for name in tables)],
        ([operation, *(table.get(operation, "") for table in tables.values())] for operation in operations),
    )
