"""Which of a file's several matrices is read."""

from sampler_core.readers.context import Context
from sampler_core.readers.tables.column_names import find_named
from sampler_core.wording import listed, quoted


def choose_matrix(titles: list[str], context: Context, likeliest: list[int] | None = None) -> int:
    """The option `sheet` decides. Otherwise it is the first of the `likeliest`, with a doubt if they are several."""
    wanted = context.given("sheet")
    if len(titles) == 1 and wanted is None:
        return 0
    context.preview["choices"]["sheet"] = titles
    if wanted is not None:
        chosen = find_named(wanted, titles, "sheet", "matrix")
    else:
        chosen, *rivals = likeliest or range(len(titles))
        others = listed(quoted(title) for at, title in enumerate(titles) if at != chosen)
        sentences = f"Read the matrix {quoted(titles[chosen])}, and not {others}. Set sheet to read another."
        if rivals:
            context.doubt(sentences, {"sheet": titles[rivals[0]]})
        else:
            context.note(sentences)
    context.settle("sheet", titles[chosen])
    return chosen
