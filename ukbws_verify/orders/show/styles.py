"""The report's look. It is black on white, and no meaning rests on a colour or a background."""

ROOT_CLASS = "ukbws-plan"

# Every rule is scoped, so that none leaks into a notebook. The class is there twice, so that they
# outweigh the notebook's own rules for tables and headings.
_SCOPE = f".{ROOT_CLASS}.{ROOT_CLASS}"
_RULES = {
    "": "color:#000;background:#fff;font:12px/1.35 Arial,Helvetica,'Liberation Sans',sans-serif;"
    "max-width:820px;padding:16px 20px;text-align:left;overflow-wrap:anywhere",
    # A dark theme would otherwise paint the text and the rows.
    "*": "color:#000!important;background:none!important;box-sizing:border-box",
    "h1": "font-size:24px;font-weight:bold;margin:0 0 4px",
    "h2": "font-size:16px;font-weight:bold;margin:20px 0 6px;padding-bottom:2px;"
    "border-bottom:2px solid #000;break-after:avoid",
    "h3": "font-size:13px;font-weight:bold;margin:0",
    "p": "margin:4px 0;text-align:left",
    ".verdict": "font-size:15px;font-weight:bold",
    ".key": "margin-top:12px;font-size:11px",
    ".warnings": "border:2px solid #000;padding:4px 10px;margin:10px 0",
    ".tiles": "display:flex;gap:8px;margin:10px 0",
    ".tiles div": "flex:1 1 auto;border:1px solid #888;border-radius:3px;padding:5px 10px",
    ".tiles b": "display:block;font-size:18px",
    "table": "width:100%;border-collapse:collapse;border:0;margin:0;font-size:12px;"
    "table-layout:auto",
    "tr": "break-inside:avoid;border:0",
    "th,td": "padding:2px 6px;text-align:left;vertical-align:top;border:0;max-width:none;"
    "border-bottom:1px solid #ccc;white-space:normal",
    "th": "font-size:10px;font-weight:normal;border-bottom-color:#888;white-space:nowrap",
    ".list td": "min-width:5em",
    ".list .figure": "text-align:right;min-width:7em",
    ".pattern": "break-inside:avoid;margin:10px 0 0;padding:6px 8px;border:1px solid #888;"
    "border-radius:3px",
    ".long": "break-inside:auto",
    ".picture": "break-inside:avoid",
    ".heading": "display:flex;gap:12px;justify-content:space-between;margin-bottom:5px",
    ".facts": "font-weight:normal;font-size:12px;margin-left:8px",
    ".ticks": "display:flex;flex:none;flex-wrap:wrap;gap:3px;max-width:160px",
    ".tick": "width:13px;height:13px;border:1px solid #000",
    "svg": "display:block;width:100%;height:auto;margin:0",
    ".size": "font-weight:bold",
    ".spare": "font-style:italic",
    ".steps": "table-layout:fixed;margin-top:5px;font-size:11px;line-height:1.2",
    ".steps td": "padding:1px 6px",
    ".steps tr:last-child td": "border-bottom:0",
    ".steps th": "white-space:normal;padding:1px 6px",
    ".steps tr>:nth-child(1)": "width:7%",
    ".steps tr>:nth-child(2)": "width:28%",
    ".steps tr>:nth-child(3)": "width:10%;text-align:right",
    ".steps tr>:nth-child(4)": "width:16%;text-align:right;padding-right:18px",
}

SCOPED = "\n".join(
    ",".join(f"{_SCOPE} {each}".rstrip() for each in selectors.split(",")) + f"{{{look}}}"
    for selectors, look in _RULES.items()
)

# For the file alone. It names no paper size, so that the printer's own is used.
PAGE = f"""
body{{margin:0;background:#fff}}
{_SCOPE}{{margin:auto}}
@page{{margin:12mm 12mm 14mm;
@bottom-right{{content:counter(page) " / " counter(pages);font:10px Arial,sans-serif}}}}
@media print{{{_SCOPE}{{max-width:none;padding:0}}}}
"""
