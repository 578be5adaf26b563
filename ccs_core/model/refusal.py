"""The error for a game that a function does not take."""


class Refusal(ValueError):
    """The `reason` is in the paper's words, so that a page can show it without the names of functions."""

    def __init__(self, subject: str, reason: str, advice: str) -> None:
        super().__init__(subject, reason, advice)
        self.reason = reason

    def __str__(self) -> str:
        return "{} {}; {}".format(*self.args)
