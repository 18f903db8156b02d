"""Numbers and tables as Markdown."""

from collections.abc import Iterable, Sequence


def show(value: float | None, unit: float = 1, form: str = ".2f") -> str:
    return "" if value is None else format(value * unit, form)


def table(title: str, note: str, head: Sequence[str], rows: Iterable[Sequence[str]], align: str = "---:") -> str:
    """Empty columns are left out."""
    body = list(rows)
    if not body:
        return ""
    used = [column for column in range(len(head)) if any(row[column] for row in body)]
    lines = [head, ["---", *[align] * len(head)], *body]
    return f"### {title}\n\n{note}\n\n" + "".join(f"| {' | '.join(line[c] for c in used)} |\n" for line in lines)
