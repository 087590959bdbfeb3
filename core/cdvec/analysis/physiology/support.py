"""How a measure says that the data cannot support it."""


class UnsupportedError(Exception):
    """Leaves a measure blank. The message is the reason that the user reads."""


def require(condition: object, reason: str) -> None:
    if not condition:
        raise UnsupportedError(reason)
