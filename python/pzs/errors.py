"""What can go wrong, beside the usual ValueError, TypeError and MemoryError."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Diagnostic:
    """An error or a warning from the compiler. Lines and columns count from 1."""

    file: str
    line: int
    column: int
    is_error: bool
    message: str

    def __str__(self) -> str:
        severity = "error" if self.is_error else "warning"
        return f"{self.file}:{self.line}:{self.column}: {severity}: {self.message}"


class Error(Exception):
    """The base of this package's own exceptions."""


class CompileError(Error):
    """The text has errors. `diagnostics` holds them, with any warnings."""

    def __init__(self, diagnostics: tuple[Diagnostic, ...]) -> None:
        super().__init__(diagnostics)
        self.diagnostics = diagnostics

    def __str__(self) -> str:
        errors = [str(found) for found in self.diagnostics if found.is_error]
        return "\n".join(errors) or "there is nothing to run"


class EndlessMoveError(Error):
    """A move's `again` turns never end, or pass the engine's limit. The move is not made."""
