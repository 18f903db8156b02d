"""A bar chart of ratios, in SVG. The axis is logarithmic, and the bars start at 1."""

import math
from html import escape

COLOURS = ("#0072b2", "#56b4e9", "#e69f00", "#999999")
WIDTH, LEFT, RIGHT, TOP, BAR, GAP = 760, 150, 30, 64, 7, 12
MOST_TICKS = 10


def chart(title: str, series: list[str], rows: dict[str, list[float | None]]) -> str:
    powers = [math.log2(value) for row in rows.values() for value in row if value]
    low, high = math.floor(min([*powers, -1])), math.ceil(max([*powers, 1]))
    step = BAR * len(series) + GAP
    bottom = TOP + step * len(rows)

    def x(power: float) -> float:
        return round(LEFT + (power - low) / (high - low) * (WIDTH - LEFT - RIGHT), 1)

    def text(at: float, y: float, words: str, anchor: str = "start") -> str:
        return f'<text x="{at}" y="{y}" text-anchor="{anchor}">{escape(words)}</text>'

    def bar(left: float, y: float, width: float, index: int) -> str:
        return f'<rect x="{left}" y="{y}" width="{width:.1f}" height="{BAR}" fill="{COLOURS[index]}"/>'

    parts = ['<rect width="100%" height="100%" fill="white"/>', text(LEFT, 20, title)]
    for index, name in enumerate(series):
        parts += [bar(LEFT + 145 * index, 37, 14, index), text(LEFT + 145 * index + 20, 45, name)]
    stride = math.ceil((high - low) / MOST_TICKS)
    for power in range(low + -low % stride, high + 1, stride):
        parts.append(f'<path d="M{x(power)} {TOP - 6}V{bottom}" stroke="{"#ddd" if power else "black"}"/>')
        parts.append(text(x(power), bottom + 16, f"1/{2**-power}" if power < 0 else str(2**power), "middle"))
    for number, (name, values) in enumerate(rows.items()):
        top = TOP + step * number
        parts.append(text(LEFT - 10, top + step / 2 - 2, name, "end"))
        for index, value in enumerate(values):
            if value:
                end = x(math.log2(value))
                parts.append(bar(min(end, x(0)), top + BAR * index, abs(end - x(0)), index))
    frame = f'width="{WIDTH}" height="{bottom + 28}" font-family="sans-serif" font-size="13"'
    return "\n".join([f'<svg xmlns="http://www.w3.org/2000/svg" {frame}>', *parts, "</svg>\n"])
