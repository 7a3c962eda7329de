"""Writes the Python and TypeScript bindings from what `runneld describe` prints."""
from .python import python_files
from .typescript import typescript_files

__all__ = ["python_files", "typescript_files"]
