class Error(Exception):
    """The base of Acetate's own errors."""


class UsageError(Error, ValueError):
    """The request contradicts itself, or names something that does not exist."""


class InputError(Error, ValueError):
    """The data cannot be read or has no meaning."""


class OutputError(Error, OSError):
    """The result cannot be written."""


class LimitError(Error):
    """The job is larger than Acetate can represent."""
