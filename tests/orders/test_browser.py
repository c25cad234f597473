"""The report in real Chromium, on screen and on paper. Each check is shown to catch a fault."""

import re
import subprocess

import pytest

from ukbws_verify.orders.show import labels, markup

from .chromium import PAPERS, Chromium, program
from .shown import HOSTILE, ORDERS, sample

pytestmark = pytest.mark.browser

MIN_OFFCUT = 300
PIXELS_PER_INCH, MARGINS = 96, 24 / 25.4
SMALLEST_LEGIBLE = 10  # pixels from the top of a label to its bottom: a font of about 7 points

# Labels that overlap, that leave their drawing or their piece, or that are too small; and text
# that leaves its cell or the page.
FAULTS_OF_LAYOUT = """(() => {
  const faults = [], slack = 0.5, place = (node) => node.getBoundingClientRect();
  const within = (a, b) => a.left >= b.left - slack && a.right <= b.right + slack
    && a.top >= b.top - slack && a.bottom <= b.bottom + slack;
  const meet = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > slack
    && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > slack;
  for (const svg of document.querySelectorAll("svg")) {
    const texts = [...svg.querySelectorAll("text")], places = texts.map(place);
    const boxes = [...svg.querySelectorAll(".piece, .offcut, .scrap")].map(place);
    if (!texts.length) faults.push("unlabelled");
    texts.forEach((text, k) => {
      const at = places[k], say = (fault) => faults.push(`${fault}: ${text.textContent}`);
      if (!within(at, place(svg))) say("clipped");
      if (places.slice(k + 1).some((other) => meet(at, other))) say("overlaps");
      if (text.matches(".inside") && !boxes.some((box) => within(at, box))) say("spills");
      if ((text.hasAttribute("transform") ? at.width : at.height) < SMALLEST) say("tiny");
    });
  }
  for (const node of document.querySelectorAll("html, td, th, p, h2, h3"))
    if (node.scrollWidth > node.clientWidth + 1) faults.push(`overflows: ${node.tagName}`);
  return faults;
})()""".replace("SMALLEST", str(SMALLEST_LEGIBLE))

DARK_NOTEBOOK = """<!DOCTYPE html><meta charset="utf-8"><style>
body {background: #111; color: #eee}
.output table, .output h2, .output p {color: #eee}
.output tbody tr:nth-child(odd) {background: #222}
</style><div class="output"><div id="other"><h2>Other</h2><p class="verdict">output</p>
<table><tr><td class="figure">1</td></tr></table><svg></svg></div>"""
LOOK_OF_THE_OTHER_OUTPUT = """[...document.querySelectorAll("body, #other *")].map((node) => {
  const look = getComputedStyle(node);
  return [look.color, look.backgroundColor, look.font, look.margin, look.padding, look.display];
})"""
# Whatever in the plan is not black, or does not stand on white.
HARD_TO_READ = """[...document.querySelectorAll(".ukbws-plan :is(p, td, h2, h3, text)")]
.filter((node) => {
  let behind = node;
  while (behind.parentElement && getComputedStyle(behind).backgroundColor == "rgba(0, 0, 0, 0)")
    behind = behind.parentElement;
  const ink = getComputedStyle(node)[node.matches("text") ? "fill" : "color"];
  return ink != "rgb(0, 0, 0)" || getComputedStyle(behind).backgroundColor != "rgb(255, 255, 255)";
}).length"""


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    chromium = Chromium(tmp_path_factory.mktemp("chromium"))
    yield chromium
    chromium.close()


def report(name):
    return sample(name).to_html(min_offcut=MIN_OFFCUT)


def restyled(html, rules):
    return html.replace("</style>", f"{rules}</style>", 1)


def faults_of_layout(browser, html, **where):
    browser.open(html, **where)
    assert browser.value("document.querySelectorAll('svg').length")
    return browser.value(FAULTS_OF_LAYOUT)


@pytest.mark.parametrize("name", ORDERS)
def test_labels_are_whole_and_apart(browser, name):
    assert faults_of_layout(browser, report(name)) == []
    for width, _ in PAPERS.values():
        between_margins = int((width - MARGINS) * PIXELS_PER_INCH)
        assert faults_of_layout(browser, report(name), width=between_margins, media="print") == []


@pytest.mark.parametrize("name", ORDERS)
def test_labels_have_room_in_a_wide_font(browser, name):
    wide = restyled(report(name), "svg text{font-family:'DejaVu Sans'}")
    assert faults_of_layout(browser, wide) == []


@pytest.mark.parametrize(
    ("rules", "fault"),
    [
        ("text{font-size:30px}", "overlaps"),
        ("text{translate:0 40px}", "clipped"),
        ("text{font-size:5px}", "tiny"),
        ("td{white-space:nowrap!important}", "overflows"),
    ],
)
def test_a_poor_layout_is_caught(browser, rules, fault):
    faults = faults_of_layout(browser, restyled(report("names"), rules))
    assert any(each.startswith(fault) for each in faults)


def test_a_name_that_is_wider_than_its_piece_is_caught(browser, mutate):
    mutate(labels.text_width, "FONT_SIZE *", "FONT_SIZE / 2 *")
    assert any(each.startswith("spills") for each in faults_of_layout(browser, report("names")))


def split_patterns(browser, html, paper):
    """The patterns whose heading is on another page than their drawing or their list."""
    browser.open(html)
    # Words that take no room mark where each begins and ends. Only a list that is longer than a
    # page may break, and then the drawing is what must be whole.
    patterns = browser.value("""[...document.querySelectorAll(".pattern")].map((card, k) => {
      const whole = card.matches(".long") ? card.querySelector(".picture") : card;
      const word = (text, up) => `<div style="height:0;position:relative"><span
        style="position:absolute;font-size:4px;right:0;${up}:0">${text}-${k}-</span></div>`;
      whole.insertAdjacentHTML("afterbegin", word("BEGINS", "top"));
      whole.insertAdjacentHTML("beforeend", word("ENDS", "bottom"));
    }).length""")
    command = [program("pdftotext"), "-raw", "-", "-"]
    text = subprocess.run(command, input=browser.pdf(paper), capture_output=True, check=True).stdout
    page_of = {
        (word, int(k)): number
        for number, page in enumerate(text.decode().split("\f"))
        for word, k in re.findall(r"(BEGINS|ENDS)-(\d+)-", page)
    }
    assert len(page_of) == 2 * patterns > 0
    return [k for k in range(patterns) if page_of["BEGINS", k] != page_of["ENDS", k]]


@pytest.mark.parametrize("paper", PAPERS)
@pytest.mark.parametrize("name", ORDERS)
def test_no_bar_is_split_across_pages(browser, name, paper):
    assert split_patterns(browser, report(name), paper) == []


@pytest.mark.parametrize("paper", PAPERS)
def test_a_split_bar_is_caught(browser, paper):
    careless = report("sixty sizes").replace("break-inside:avoid", "break-inside:auto")
    assert split_patterns(browser, careless, paper)


def without_policy(html):
    """So that the second guard cannot hide a failure of the first."""
    bare, found = re.subn('<meta http-equiv="Content-Security-Policy"[^>]*>', "", html)
    assert found == 1
    return bare


def what_names_did(browser, html):
    browser.open(html)
    shown = browser.value("document.body.innerText")
    did = {
        "ran": browser.value("window.ran"),
        "fetched": browser.fetched(),
        "made elements": browser.value("document.querySelector('script, img, body style') != null"),
        "changed": not all(name in shown for name in HOSTILE if name.isprintable()),
    }
    return {what for what, happened in did.items() if happened}


def test_hostile_names_are_inert_and_nothing_is_fetched(browser):
    assert what_names_did(browser, without_policy(report("names"))) == set()


def test_names_that_are_not_escaped_are_caught_and_the_policy_still_holds(browser, mutate):
    mutate(markup.escaped, "html.escape(legible(text))", "legible(text)")
    did = what_names_did(browser, without_policy(report("names")))
    assert did == {"ran", "fetched", "made elements", "changed"}
    assert "ran" not in what_names_did(browser, report("names"))


def in_a_dark_notebook(browser, fragment):
    """Whether its styles leak, and how many of its texts are hard to read."""
    browser.open(DARK_NOTEBOOK)
    before = browser.value(LOOK_OF_THE_OTHER_OUTPUT)
    browser.open(DARK_NOTEBOOK + fragment)
    return browser.value(LOOK_OF_THE_OTHER_OUTPUT) != before, browser.value(HARD_TO_READ)


def test_a_notebook_keeps_its_styles_and_the_plan_keeps_its_own(browser):
    fragment = sample("bench")._repr_html_()
    assert in_a_dark_notebook(browser, fragment) == (False, 0)
    assert in_a_dark_notebook(browser, fragment.replace(".ukbws-plan.ukbws-plan ", ""))[0]
    assert in_a_dark_notebook(browser, fragment.replace("!important", ""))[1]
