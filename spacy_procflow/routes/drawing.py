"""A route on its plan, as SVG."""

from html import escape
from textwrap import wrap

from ..graph.showing import printable
from .plan import Plan
from .route import Route

_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#8a6d00", "#5d3a9b")
_CELL, _MARGIN, _LINE, _LETTER = 38, 44, 19, 7.2
_NARROWEST = 520


def _text(x: float, y: float, text: str, style: str = "") -> str:
    return f'<text x="{x:g}" y="{y:g}" {style}>{escape(printable(text))}</text>'


class _Grid:
    """Distinct coordinates are spaced evenly, so that any scale stays legible."""

    def __init__(self, plan: Plan) -> None:
        self._xs = {x: n for n, x in enumerate(sorted({place.x for place in plan.places}))}
        self._ys = {y: n for n, y in enumerate(sorted({place.y for place in plan.places}))}
        self._cell = _CELL * (1 if any(place.room for place in plan.places) else 2)
        self.width, self.height = (
            2 * _MARGIN + self._cell * (len(each) - 1) for each in (self._xs, self._ys)
        )

    def __call__(self, x: float, y: float) -> tuple[int, int]:
        return _MARGIN + self._cell * self._xs[x], _MARGIN + self._cell * self._ys[y]


def _plan_shapes(plan: Plan, grid: _Grid) -> list[str]:
    shapes = []
    for passage in plan.passages:
        a, b = plan.places[passage.source], plan.places[passage.target]
        (x1, y1), (x2, y2) = grid(a.x, a.y), grid(b.x, b.y)
        shapes.append(
            f'<path d="M{x1} {y1}L{x2} {y2}" stroke="#dcdcdc" stroke-linecap="square" '
            f'stroke-width="{4 if a.room or b.room else 16}"/>'
        )
        if passage.floor:
            style = 'font-size="9" fill="#777"' + ' text-anchor="middle"' * (y1 == y2)
            shapes.append(
                _text(
                    (x1 + x2) / 2 + 10 * (x1 == x2),
                    (y1 + y2) / 2 + 18 * (y1 == y2),
                    passage.floor,
                    style,
                )
            )
    return shapes


def _place_shapes(route: Route, grid: _Grid) -> list[str]:
    shapes = []
    for place in route.plan.places:
        x, y = grid(place.x, place.y)
        if place.room:
            reached = (place.x, place.y) == route.end[:2]
            fill = "#f7f7f7" if not reached else "#bfe8c8" if route.confident else "#ffd98a"
            fit = ' textLength="30" lengthAdjust="spacingAndGlyphs"' * (len(place.room) > 4)
            shapes.append(
                f'<rect x="{x - 17}" y="{y - 12}" width="34" height="24" rx="3" fill="{fill}" '
                f'stroke="{"#222" if reached else "#aaa"}"/>'
            )
            shapes.append(_text(x, y + 4, place.room, f'font-size="11" text-anchor="middle"{fit}'))
        elif place.item:
            shapes.append(_text(x + 11, y - 12, place.item, 'font-size="11"'))
    return shapes


def _route_shapes(route: Route, grid: _Grid) -> list[str]:
    shapes = []
    for number, leg in enumerate(route.actions):
        points = " ".join("{},{}".format(*grid(x, y)) for x, y, _ in leg.path)
        shapes.append(
            f'<polyline points="{points}" fill="none" stroke="{_COLOURS[number % len(_COLOURS)]}" '
            'stroke-width="5" stroke-linejoin="round" stroke-linecap="round"/>'
        )
    for (x, y, heading), fill in ((route.end, "#fff"), (route.path[0], "#222")):
        shapes.append(
            '<path d="M0 -11L9 8L0 3L-9 8Z" stroke="#222" fill="{}" '
            'transform="translate({} {}) rotate({})"/>'.format(fill, *grid(x, y), heading)
        )
    return shapes


def to_svg(route: Route) -> str:
    grid = _Grid(route.plan)
    width = max(grid.width, _NARROWEST)
    captions = [
        (f'{number + 1}. {leg.meaning}: "{leg.text}"', _COLOURS[number % len(_COLOURS)])
        for number, leg in enumerate(route.actions)
    ]
    captions += [(route.outcome, "#222"), *((warning, "#a33") for warning in route.warnings)]
    columns = int((width - 40) / _LETTER)
    lines = [(line, colour) for caption, colour in captions for line in wrap(caption, columns)]
    height = grid.height + _LINE * len(lines) + 10
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
            f'viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="13">',
            f"<title>{escape(printable(route.outcome))}</title>",
            '<rect width="100%" height="100%" fill="#fff"/>',
            *_plan_shapes(route.plan, grid),
            *_route_shapes(route, grid),
            *_place_shapes(route, grid),
            *(
                _text(20, grid.height + _LINE * number + 8, line, f'fill="{colour}"')
                for number, (line, colour) in enumerate(lines)
            ),
            "</svg>",
        ]
    )
