#!/usr/bin/env python3
"""Has LibreOffice write the workbooks in this folder: one synthetic shop, in each date system."""
import datetime
import pathlib
import subprocess
import tempfile
from typing import Union


class Euros(float):
    """A number in a currency format."""


class Percent(float):
    """A share in a percentage format."""


Cell = Union[str, float, datetime.datetime, None]

SHEETS: dict[str, list[list[Cell]]] = {
    "Sales": [
        ["Mill Lane, by the hour"],
        [],
        ["Date", "Item", "Qty"],
        [datetime.datetime(2024, 2, 28, 8, 15), "rye", 3],
        [datetime.datetime(2024, 2, 28, 23, 59, 59), "crème; brûlée", 1.125],
        [datetime.datetime(2024, 2, 29), "rye", 1250],
        [datetime.datetime(2024, 2, 29), "crème; brûlée", 2],
        [datetime.datetime(2024, 3, 1, 12), "rye", "=2+5"],
        [datetime.datetime(2024, 3, 1, 12), "crème; brûlée", 4],
    ],
    "Products": [
        ["product", "price", "cost", "yield", "supplier", "oven"],
        ["rye", Euros(4.5), Euros(1.875), Percent(0.95), "mill", 1.125],
        ["crème; brûlée", Euros(3), Euros(1), None, None, 2],
    ],
    "Limits": [["limit", "relation", "bound", "use"], ["oven", "<=", 60, "oven"]],
    "Suppliers": [["supplier", "delivery_fee"], ["mill", Euros(7.5)]],
}

FORMATS = {
    "day": '<number:date-style style:name="day-format"><number:day/><number:text>/</number:text><number:month/>'
    "<number:text>/</number:text><number:year/></number:date-style>",
    "euros": '<number:currency-style style:name="euros-format"><number:number number:decimal-places="2"/>'
    '<number:currency-symbol number:language="de" number:country="DE">€</number:currency-symbol>'
    "</number:currency-style>",
    "percent": '<number:percentage-style style:name="percent-format"><number:number number:decimal-places="0"/>'
    "<number:text>%</number:text></number:percentage-style>",
}


def cell_xml(cell: Cell) -> str:
    if cell is None:
        return "<table:table-cell/>"
    if isinstance(cell, str) and not cell.startswith("="):
        text = cell.replace("<", "&lt;")
        return f'<table:table-cell office:value-type="string"><text:p>{text}</text:p></table:table-cell>'
    if isinstance(cell, str):
        attributes = f'table:formula="of:{cell}"'
    elif isinstance(cell, datetime.datetime):
        attributes = f'table:style-name="day" office:value-type="date" office:date-value="{cell.isoformat()}"'
    else:
        style = f'table:style-name="{type(cell).__name__.lower()}" ' if isinstance(cell, (Euros, Percent)) else ""
        attributes = f'{style}office:value-type="float" office:value="{cell}"'
    return f"<table:table-cell {attributes}/>"


def flat_spreadsheet(day_zero: str) -> str:
    prefixes = {"office": "office:1.0", "table": "table:1.0", "text": "text:1.0", "style": "style:1.0",
                "number": "datastyle:1.0", "of": "of:1.2"}
    spaces = " ".join(f'xmlns:{key}="urn:oasis:names:tc:opendocument:xmlns:{end}"' for key, end in prefixes.items())
    styles = "".join(
        f'{xml}<style:style style:name="{name}" style:family="table-cell" style:data-style-name="{name}-format"/>'
        for name, xml in FORMATS.items())
    tables = "".join(
        f'<table:table table:name="{name}">'
        + "".join(f"<table:table-row>{''.join(map(cell_xml, row or [None]))}</table:table-row>" for row in rows)
        + "</table:table>" for name, rows in SHEETS.items())
    return (f'<?xml version="1.0" encoding="UTF-8"?><office:document {spaces} office:version="1.2" '
            'office:mimetype="application/vnd.oasis.opendocument.spreadsheet">'
            f"<office:automatic-styles>{styles}</office:automatic-styles><office:body><office:spreadsheet>"
            f'<table:calculation-settings><table:null-date table:date-value="{day_zero}"/>'
            f"</table:calculation-settings>{tables}</office:spreadsheet></office:body></office:document>")


with tempfile.TemporaryDirectory() as scratch:
    sources = []
    for system, zero in (("1900", "1899-12-30"), ("1904", "1904-01-01")):
        sources.append(pathlib.Path(scratch, f"shop-{system}.fods"))
        sources[-1].write_text(flat_spreadsheet(zero), encoding="utf-8")
    subprocess.run(["soffice", f"-env:UserInstallation=file://{scratch}/profile", "--headless", "--convert-to", "xlsx",
                    "--outdir", str(pathlib.Path(__file__).parent), *map(str, sources)], check=True)
