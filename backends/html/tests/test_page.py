"""Opens the page in headless Chromium at two widths, and uses it."""

import json
import shutil
import subprocess
from pathlib import Path

import pytest
from selenium import webdriver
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
    source, page = tmp_path / NAME, tmp_path / "page.html"
    source.write_text(program)
    qweft("compile", source, "--backend", "html", "-o", page, machine)
    estimate = json.loads(qweft("estimate", source, "--format", "json", machine))
    on_blocks = estimate["design"]["architecture"] == "blocks"
    for width in (1280, 390):
        resize(driver, width, 900)
        driver.get(page.as_uri())
        assert driver.find_element("id", "name").text.endswith(NAME)
        qubits = estimate["physicalCounts"]["physicalQubits"]
        assert f"{qubits:,} qubits" in driver.find_element("id", "headline").text
        assert driver.execute_script("return document.documentElement.scrollWidth") <= width
        use(driver, has_gppms=on_blocks and estimate["schedule"]["gppms"] > 0)
        assert driver.execute_script("return performance.getEntriesByType('resource')") == []
        assert [line for line in driver.get_log("browser") if line["level"] == "SEVERE"] == []


def use(driver, has_gppms):
    assert driver.execute_script(BLANK) == ([] if has_gppms else ["pattern"])
    first = driver.execute_script(FRAME)
    for control in ("next", "zoom", "play"):
        driver.find_element("id", control).click()
    WebDriverWait(driver, 60).until(lambda _: driver.execute_script(FRAME) != first)
    assert driver.find_element("id", "pattern-note").text.startswith("2 of") == has_gppms
