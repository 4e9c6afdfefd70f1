"""Opens the page in headless Chromium at two widths, and uses it."""

import json
import shutil
import subprocess
from pathlib import Path

import pytest
from selenium import webdriver
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.select import Select
from selenium.webdriver.support.wait import WebDriverWait

ROOT = Path(__file__).parents[3]
ADDER = (ROOT / "docs/examples/adder.qasm").read_text()
HUGE = "qubit[8] q; for int i in [1:1000000] { cx q[0], q[1]; t q[1]; h q[0]; }"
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


@pytest.mark.parametrize(
    ("program", "architecture"),
    [(ADDER, name) for name in ("blocks", "memory", "patches")]
    + [(HUGE, "auto"), ("qreg q[1];", "auto")],
    ids=["blocks", "memory", "patches", "huge", "empty"],
)
def test_the_page_works_and_keeps_names_as_text(driver, program, architecture, tmp_path):
    machine = f"--set=qweft.architecture={architecture}"
    explain = f"--set=qweft.explain={architecture == 'blocks'}"
    source, page = tmp_path / NAME, tmp_path / "page.html"
    source.write_text(program)
    qweft("compile", source, "--backend", "html", "-o", page, machine, explain)
    estimate = json.loads(qweft("estimate", source, "--format", "json", machine))
    on_blocks = estimate["design"]["architecture"] == "blocks"
    for width in (1280, 390):
        resize(driver, width, 900)
        driver.get(page.as_uri())
        assert driver.find_element("id", "name").text.endswith(NAME)
        qubits = estimate["physicalCounts"]["physicalQubits"]
        assert f"{qubits:,} atoms" in driver.find_element("id", "headline").text
        card = driver.find_element("css selector", "#headline .card").text
        assert ("Extrapolated" in card) == estimate["extrapolated"]
        parts = {"memory": ["stores", "ports"]}.get(estimate["design"]["architecture"], [])
        key = driver.find_element("id", "floor-note").text
        assert all(part in key for part in ["processor", "reservoir", *parts])
        assert ("factories" in key) == (estimate["physicalCounts"]["qubitsFor"]["magicStates"] > 0)
        assert driver.execute_script("return document.documentElement.scrollWidth") <= width
        if width == 1280 or architecture == "blocks":
            use(driver, has_gppms=on_blocks and estimate["schedule"]["gppms"] > 0)
        assert driver.execute_script("return performance.getEntriesByType('resource')") == []
        assert [line for line in driver.get_log("browser") if line["level"] == "SEVERE"] == []


def opened(driver, folder, program, *settings):
    (folder / "program").write_text(program)
    options = [f"--set=qweft.{setting}" for setting in ("explain=false", *settings)]
    qweft("compile", folder / "program", "--backend=html", "-o", folder / "page.html", *options)
    resize(driver, 1280, 900)
    driver.get((folder / "page.html").as_uri())
    return lambda name: driver.find_element("id", name)


def test_an_instruction_is_picked_and_back_leaves_controls_and_figures_in_step(driver, tmp_path):
    part = opened(driver, tmp_path, ADDER, "architecture=blocks", "code=52,4,4")
    assert "misses the budget" in part("warnings").text
    seen = [part("picked").text]
    for action in (
        part("timeline").click,
        lambda: part("timeline").send_keys(Keys.ARROW_RIGHT),
        part("next").click,
    ):
        action()
        assert part("picked").text != seen[-1]
        seen.append(part("picked").text)
    assert part("picked").find_element("tag name", "code").text in ADDER.replace("  ", "")
    part("pulse").click()
    assert ": pulse." in part("round-note").text
    plans = Select(part("machine"))
    notes = [part("floor-note").text]
    plans.select_by_index(1)
    notes.append(part("floor-note").text)
    driver.get("about:blank")
    driver.back()
    assert notes[0] != notes[1]
    assert part("floor-note").text == notes[int(part("machine").get_property("selectedIndex"))]


def test_a_win_of_hgp_is_named_with_its_measure(driver, tmp_path):
    counts = {
        "numQubits": 5000,
        "cczCount": 1e6,
        "numComputeQubits": 128,
        "readFromMemoryCount": 4e4,
    }
    part = opened(driver, tmp_path, json.dumps(counts), "frontier=false")
    assert "Best in atom-seconds: HGP" in part("verdict").text


def use(driver, has_gppms):
    assert driver.execute_script(BLANK) == ([] if has_gppms else ["pattern"])
    first = driver.execute_script(FRAME)
    for control in ("next", "zoom", "play"):
        driver.find_element("id", control).click()
    WebDriverWait(driver, 60).until(lambda _: driver.execute_script(FRAME) != first)
    assert driver.find_element("id", "pattern-note").text.startswith("2 of") == has_gppms
