"""What the figures share. matplotlib's rcParams are global, so each figure is styled by itself."""

from matplotlib.figure import Figure
from matplotlib.text import Text

from cdvec.model.result import Names
from cdvec.reports import fonts

WIDTH_INCHES = 6.69
FONT_SIZE = 7
INK = "#1a1a1a"


def new_figure(height_inches: float) -> Figure:
    return Figure((WIDTH_INCHES, height_inches), layout="constrained")


def label(text: str, most: int = 30) -> str:
    """A user's text, made fit to stand in a figure."""
    return fonts.fitted(text, most)


def arrow(names: Names, direction: str) -> str:
    return Names(label(names.x, 18), label(names.y, 18)).arrow(direction)


def with_unit(name: str, unit: str) -> str:
    return f"{name} ({label(unit, 10)})" if unit else name


def finished(figure: Figure) -> Figure:
    for axes in figure.axes:
        axes.spines[["top", "right"]].set_visible(False)
        axes.spines[:].set_linewidth(0.6)
        axes.tick_params(which="both", width=0.6, labelsize=FONT_SIZE)
    titles = [axes.title for axes in figure.axes]
    for text in figure.findobj(Text):
        text.set_parse_math(False)
        text.set_fontfamily(fonts.families_for(text.get_text()))
        text.set_fontsize(FONT_SIZE + (text in titles))
    return figure
