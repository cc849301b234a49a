class ProcflowError(ValueError):
    """A fault that the user can mend. The message gives the cause and the remedy."""


def one_of(value: str, choices: tuple[str, ...], setting: str) -> str:
    if value not in choices:
        raise ProcflowError(f"{setting} can't be {value!r}. Choose from: {', '.join(choices)}")
    return value
