"""Numbers and tables as Markdown."""

from collections.abc import Iterable, Sequence


def show(value: float | None, unit: float = 1, form: str = ".2f") -> str:
    return "" if value is None else format(value * unit, form)


def table(
    title: str, note: str, head: Sequence[str], rows: Iterable[Sequence[str]], *, labels: int = 1, level: int = 2
) -> str:
    """The first `labels` columns are aligned left, and the others right. Empty columns are left out."""
    body = list(rows)
    if not body:
        return ""
    used = [column for column in range(len(head)) if any(row[column] for row in body)]
    lines = [head, ["---"] * labels + ["---:"] * (len(head) - labels), *body]
    cells = "".join(f"| {' | '.join(line[column] for column in used)} |\n" for line in lines)
    return f"{'#' * level} {title}\n\n{note}\n\n{cells}"
