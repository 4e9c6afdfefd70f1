"""Opens a page of each machine in headless Chromium, and uses it."""

import json
import re
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest
from selenium import webdriver
from selenium.webdriver import ActionChains
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.select import Select
from selenium.webdriver.support.wait import WebDriverWait

ROOT = Path(__file__).parents[3]
ADDER = (ROOT / "docs/examples/adder.qasm").read_text()
HUGE = "qubit[8] q; for int i in [1:1000000] { cx q[0], q[1]; t q[1]; h q[0]; }"
ADDITION = (ROOT / "docs/examples/addition.qasm").read_text()
LONG = """qubit[60] q;
gate inner a, b, c { ccx a, b, c; h a; }
def outer(qubit[60] r) { for int i in [0:57] { inner r[i], r[i + 1], r[i + 2]; } }
h q;
for int i in [1:100000] { outer(q); }"""
WIDE = """qubit[600] a; qubit[600] b;
def wide(qubit[600] x, qubit[600] y) { cx x, y; s y; cx y, x; }
h a;
for int i in [1:1000] { wide(a, b); }"""
QUICK = ["hardware.error-rate=1e-4", "budget=0.01", "explain=false", "frontier=false"]
PAGES = {
    "blocks": (ADDER, "architecture=blocks", "explain=true"),
    "memory": (ADDITION, "input.n=12", "architecture=memory"),
    "yoked": (ADDITION, "input.n=12", "architecture=yoked"),
    "patches": (ADDITION, "input.n=24", "architecture=patches", "machines=chosen", "frontier=true"),
    "long": (LONG, "architecture=patches", "machines=chosen"),
    "wide": (WIDE, "architecture=patches", "machines=chosen", "details=false"),
    "huge": (HUGE,),
    "empty": ("qreg q[1];",),
}
MACHINES = ["blocks", "memory", "yoked", "patches"]
PIXELS = """const canvas = document.getElementById("timeline");
const {data, width} = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
const names = new Map([...document.querySelectorAll("#timeline-key > span")]
  .map(key => [key.firstChild.style.backgroundColor, key.textContent]));
const found = [];
for (let y = 7; y < canvas.height - 24; y += 18) for (let x = 96; x < width; x++) {
  const name = names.get(`rgb(${data.subarray(4 * (y * width + x)).subarray(0, 3).join(", ")})`);
  if (name) found.push([x, y, name]);
}
return found;"""
CLICK = """const canvas = document.getElementById("timeline");
canvas.onclick({offsetX: arguments[0], offsetY: arguments[1], target: canvas});
return document.getElementById("picked").textContent;"""
OUTLINED = """const canvas = document.getElementById("timeline");
const {data} = canvas.getContext("2d").getImageData(95, 0, canvas.width - 95, canvas.height - 24);
return data.some((_, i) => i % 4 === 0 && !(data[i] + data[i + 1] + data[i + 2]) && data[i + 3]);"""
NAME = "<img src=x onerror=alert(1)><!--<script>{{data}}$1.qasm"
BLANK = """return [...document.querySelectorAll("canvas")]
  .filter(c => !c.getContext("2d").getImageData(0, 0, c.width, c.height).data.some(Boolean))
  .map(c => c.id)"""
FRAME = "return document.getElementById('round').toDataURL()"


@pytest.fixture(scope="module")
def driver():
    browser = shutil.which("chromium") or shutil.which("google-chrome")
    service = shutil.which("chromedriver")
    assert browser and service, "this test needs Chromium and chromedriver on the path"
    options = webdriver.ChromeOptions()
    options.binary_location = browser
    for flag in ("headless=new", "no-sandbox", "disable-dev-shm-usage", "hide-scrollbars"):
        options.add_argument(f"--{flag}")
    # The page must work offline, and the browser has no business on a network either.
    options.add_argument("--host-resolver-rules=MAP * ~NOTFOUND")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    with webdriver.Chrome(options, webdriver.ChromeService(service)) as chromium:
        yield chromium


def resize(driver, width, height):
    driver.execute_cdp_cmd(
        "Emulation.setDeviceMetricsOverride",
        {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False},
    )


def qweft(*arguments):
    return subprocess.run([ROOT / "qweft", *arguments], check=True, capture_output=True).stdout


@pytest.fixture(scope="module")
def opened(driver, tmp_path_factory):
    """Opens one of PAGES, which is compiled only once. It returns a way to find its parts."""
    folders = {}

    def open_page(name, width=1280):
        if name not in folders:
            program, *settings = PAGES[name]
            folder = folders[name] = tmp_path_factory.mktemp(name)
            (folder / NAME).write_text(program)
            options = dict(setting.split("=") for setting in QUICK + settings)
            given = [f"--set=qweft.{key}={value}" for key, value in options.items()]
            qweft("compile", folder / NAME, "--backend=html", "-o", folder / "page.html", *given)
        resize(driver, width, 900)
        driver.get((folders[name] / "page.html").as_uri())
        open_page.source = folders[name] / NAME
        return lambda part: driver.find_element("id", part)

    return open_page


def estimate_of(driver):
    return driver.execute_script("return data.estimate")


@pytest.mark.parametrize("name", PAGES)
def test_the_page_works_and_keeps_names_as_text(driver, opened, name):
    for width in (1280, 360):
        part = opened(name, width)
        estimate = estimate_of(driver)
        assert part("name").text == NAME and driver.title == f"{NAME}: qweft"
        assert str(opened.source.parent) not in driver.page_source
        assert "p = 1e-4, error budget 0.01, hardware profile default" in part("counts").text
        assert f"{estimate['physicalCounts']['physicalQubits']:,} atoms" in part("headline").text
        parts = {"memory": ["stores", "ports"]}.get(estimate["design"]["architecture"], [])
        key = part("floor-note").text
        assert all(own in key for own in ["processor", "reservoir", *parts])
        assert ("factories" in key) == (estimate["physicalCounts"]["qubitsFor"]["magicStates"] > 0)
        assert driver.execute_script("return document.documentElement.scrollWidth") <= width
        assert all(part(own).size["width"] >= 120 for own in ("zoom", "pan", "step", "moment"))
        assert set(driver.execute_script(BLANK)) <= (set() if name in MACHINES[:3] else {"pattern"})
        assert driver.execute_script("return performance.getEntriesByType('resource')") == []
        assert [line for line in driver.get_log("browser") if line["level"] == "SEVERE"] == []


@pytest.mark.parametrize("name", MACHINES[:3])
def test_each_machine_has_one_name_and_its_own_marks(driver, opened, name):
    part = opened(name)
    machines = estimate_of(driver)["machines"]
    cards = [card.text for card in driver.find_elements("css selector", ".card")]
    for key, machine in machines.items():
        (card,) = [text for text in cards if text.startswith(machine["title"])]
        assert ("Chosen" in card) == (key == name)
        assert ("Extrapolated" in card) == machine.get("extrapolated", False)
    for sentence in part("verdict").text.split("Best in ")[1:]:
        assert sum(machine["title"] in sentence for machine in machines.values()) == 2
    assert machines[name]["title"] in part("range").text


@pytest.mark.parametrize("name", ["memory", "yoked"])
def test_a_transfer_shows_its_store_and_column(opened, name):
    part = opened(name)
    assert re.match(r"transfer on store \d+" + ", port 0" * (name == "memory"), part("picked").text)
    part("next").click()
    assert re.match(r"2 of .* column \d+ of store \d+", part("pattern-note").text)


@pytest.mark.parametrize("name", MACHINES)
def test_a_click_picks_the_bar_that_is_drawn_there(driver, opened, name):
    part = opened(name)
    for _ in range(2):
        pixels = driver.execute_script(PIXELS)
        for x, y, op in pixels[:: len(pixels) // 40 + 1]:
            assert driver.execute_script(CLICK, x, y).startswith(op + " on")
        part("zoom").send_keys(Keys.ARROW_RIGHT * 20)
    position = part("pan").get_property("value")
    for x in range(100, 1000, 100):
        driver.execute_script(CLICK, x, 7)
        assert part("pan").get_property("value") == position


@pytest.mark.parametrize("name", MACHINES)
def test_keys_and_zoom_keep_the_pick_in_sight(driver, opened, name):
    part = opened(name)
    part("timeline").send_keys(Keys.HOME)
    for _ in range(25):
        part("timeline").send_keys(Keys.ARROW_RIGHT)
        assert driver.execute_script(OUTLINED)
    part("timeline").send_keys(Keys.END)
    part("zoom").send_keys(Keys.END)
    assert driver.execute_script(OUTLINED)
    picked = part("picked").text
    event = "new KeyboardEvent('keydown', {key: 'ArrowLeft', altKey: true, cancelable: true})"
    assert driver.execute_script(f"return arguments[0].dispatchEvent({event})", part("timeline"))
    assert part("picked").text == picked


def test_a_consume_shows_its_cells_and_the_buttons_go_on_from_the_pick(driver, opened):
    part = opened("blocks")
    x, y, _ = next(own for own in driver.execute_script(PIXELS) if own[2] == "consume")
    canvas = part("timeline")
    across, down = x - canvas.size["width"] // 2 + 1, y - canvas.size["height"] // 2
    driver.execute_script("arguments[0].scrollIntoView({block: 'center'})", canvas)
    ActionChains(driver).move_to_element_with_offset(canvas, across, down).click().perform()
    assert "magic port" in part("picked").text and "CCZ gate" in part("pattern-note").text
    assert part("picked").find_element("tag name", "code").text in ADDER.replace("  ", "")
    canvas.send_keys(Keys.END)
    assert not part("next").is_enabled()
    part("previous").click()
    number, total = map(int, re.match(r"(\d+) of (\d+)", part("pattern-note").text).groups())
    assert number >= total - 1


def test_a_long_program_has_a_tree_of_subroutines_with_their_timelines(driver, opened):
    part = opened("long")
    buttons = {own.text: own for own in part("calls").find_elements("tag name", "button")}
    assert list(buttons) == ["the whole program", "outer", "inner"]
    assert part("timeline-title").text == "Timeline of inner"
    buttons["outer"].click()
    assert part("timeline-title").text == "Timeline of outer"
    assert len({x // 100 for x, _, op in driver.execute_script(PIXELS) if op == "cnot"}) >= 8
    buttons["the whole program"].click()
    assert part("timeline-title").text == "Timeline"


def test_a_wide_subroutines_timeline_goes_beyond_its_first_beat(driver, opened):
    part = opened("wide")
    assert part("timeline-title").text == "Timeline of wide"
    assert {op for _, _, op in driver.execute_script(PIXELS)} >= {"cnot", "s"}
    assert "only some of those that begin together" in part("timeline-note").text


def test_without_frontiers_the_plot_has_each_machines_best_design(driver, opened):
    opened("memory")
    lines = driver.execute_script("return Chart.getChart('frontier').data.datasets")
    titles = [own["title"] for own in estimate_of(driver)["machines"].values() if "code" in own]
    assert len(titles) > 2 and set(titles) <= {line["label"] for line in lines if line["data"]}


def test_a_frontier_row_gives_its_design_as_it_is_printed(driver, opened):
    rows = opened("patches")("designs").find_elements("css selector", "tr:has(td)")
    texts = [row.get_property("textContent") for row in rows]
    assert [i for i, text in enumerate(texts) if "Chosen" in text] == [0]
    for row in (rows[0], rows[1]):
        options = shlex.split(row.find_element("tag name", "code").get_property("textContent"))
        again = json.loads(qweft("estimate", opened.source, "--format=json", *options))
        atoms = row.find_elements("tag name", "td")[1].get_property("textContent")
        assert again["physicalCounts"]["physicalQubits"] == pytest.approx(
            int(atoms.replace(",", "")), rel=0.02
        )


@pytest.mark.parametrize("name", MACHINES)
def test_a_step_pauses_the_round_which_names_its_code(driver, opened, name):
    part = opened(name)
    assert re.search(r"of \[\[\d+,\d+,\d+]]", part("round-title").text)
    first = driver.execute_script(FRAME)
    part("play").click()
    WebDriverWait(driver, 60).until(lambda _: driver.execute_script(FRAME) != first)
    part("pulse").click()
    assert part("play").text == "Play" and ": pulse." in part("round-note").text


def test_back_leaves_controls_and_figures_in_step(driver, opened):
    part = opened("blocks")
    notes = [part("floor-note").text]
    Select(part("machine")).select_by_index(1)
    notes.append(part("floor-note").text)
    driver.get("about:blank")
    driver.back()
    assert notes[0] != notes[1]
    assert part("floor-note").text == notes[int(part("machine").get_property("selectedIndex"))]


def test_a_warning_and_a_win_of_hgp_are_shown(driver, opened, monkeypatch):
    counts = {
        "numQubits": 5000,
        "cczCount": 1e6,
        "numComputeQubits": 128,
        "readFromMemoryCount": 4e4,
    }
    monkeypatch.setitem(
        PAGES, "counts", (json.dumps(counts), "hardware.error-rate=1e-3", "budget=1e-3")
    )
    part = opened("counts")
    assert "Best in atom-seconds: HGP" in part("verdict").text
    assert "From counts" in part("warnings").text
