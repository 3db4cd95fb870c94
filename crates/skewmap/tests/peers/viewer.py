"""The report's map in real Chromium, held against `apply`. A folder as argument gets pictures."""

import base64
import csv
import io
import json
import random
import re
import subprocess
import sys
from pathlib import Path

from browser import set_size, start
from common import HOSTILE, PROGRAM, rename_first_gauges, skewmap, write_boundary
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.by import By
from selenium.webdriver.support.select import Select
from selenium.webdriver.support.wait import WebDriverWait

# The page shows four decimals.
TOLERANCE = 0.00006


def applied(folder, *arguments):
    line = [PROGRAM, "apply", "--map", folder, *arguments]
    table = subprocess.run(line, check=True, capture_output=True, text=True).stdout
    return list(csv.DictReader(io.StringIO(table)))


def open_report(browser, folder):
    browser.get(Path(folder, "report.html").absolute().as_uri())
    WebDriverWait(browser, 20).until(lambda _: find(browser, "[data-ready]"))
    browser.execute_script("viewer.scrollIntoView({block: 'center'})")


def find(browser, selector):
    return browser.find_element(By.CSS_SELECTOR, selector)


def reading(browser):
    """The place, and the skew and its error or nothing."""
    text = find(browser, "#reading").text
    place = re.match(r"At longitude (\S+), latitude (\S+)", text).groups()
    return place, [float(number) for number in re.findall(r": (-?[\d.]+(?:e-\d+)?)", text)]


def click(browser, right, down):
    # Two quick clicks would zoom.
    chain = ActionChains(browser, duration=0).pause(0.05)
    chain.move_to_element_with_offset(find(browser, "#viewer"), right, down).click().perform()
    return reading(browser)


def typed(browser, longitude, latitude):
    for field, text in (("#across", longitude), ("#up", latitude + Keys.ENTER)):
        find(browser, field).clear()
        find(browser, field).send_keys(text)


def assert_as_apply(folder, readings):
    table = "id,lon,lat\n" + "".join(
        f"p{number},{lon},{lat}\n" for number, ((lon, lat), _) in enumerate(readings)
    )
    Path("points.csv").write_text(table)
    sites = {site["id"]: site for site in applied(folder, "points.csv")}
    for number, (place, found) in enumerate(readings):
        cells = [sites[f"p{number}"][name] for name in ("regional_skew", "regional_mse")]
        expected = [float(cell) for cell in cells if cell]
        assert len(found) == len(expected), (folder, place, found, expected)
        assert all(abs(a - b) < TOLERANCE for a, b in zip(found, expected)), (
            folder,
            place,
            found,
            expected,
        )
    assert sum(bool(found) for _, found in readings) >= 3, readings


def check_readings(browser, folder, options):
    skewmap(f"map examples/synthetic --outputs raster,report {options} --out {folder}")
    open_report(browser, folder)
    chance = random.Random(1)
    readings = [
        click(browser, chance.randint(-230, 230), chance.randint(-230, 230)) for _ in range(12)
    ]
    # Round places lie on the edges of cells.
    for longitude, latitude in (
        ("-42.5", "33.5"),
        ("44 30 W", "31°15'N"),
        ("\N{MINUS SIGN}41,25", "32"),
        ("10", "50"),
    ):
        typed(browser, longitude, latitude)
        readings.append(reading(browser))
    assert [place for place, _ in readings[-3:-1]] == [("-44.5", "31.25"), ("-41.25", "32")]
    assert_as_apply(folder, readings)


def width_of_map(browser):
    return find(browser, "#viewer svg[viewBox]:has(pattern)").rect["width"]


def check_moving(browser, folder):
    """By mouse and by keyboard, it still reads the place that is under the pointer."""
    open_report(browser, folder)
    middle, _ = click(browser, 0, 0)
    before = width_of_map(browser)
    find(browser, "#viewer").send_keys("+")
    WebDriverWait(browser, 10).until(lambda _: width_of_map(browser) > 1.99 * before)
    ActionChains(browser).pause(0.5).send_keys(Keys.ARROW_RIGHT).pause(0.8).send_keys(
        Keys.ENTER
    ).perform()
    readings = [reading(browser)]
    assert float(readings[0][0][0]) > float(middle[0]) + 0.2
    drag = ActionChains(browser).click_and_hold(find(browser, "#viewer")).move_by_offset(0, 40)
    drag.move_by_offset(0, 40).pause(0.3).release().pause(0.5).perform()
    readings += [click(browser, 0, 0), click(browser, 90, -60)]
    assert float(readings[1][0][1]) > float(readings[0][0][1]) + 0.2
    assert_as_apply(folder, readings)
    typed(browser, "east", "33")
    assert "Give the longitude" in find(browser, "#reading").text


def check_gauges(browser, folder):
    open_report(browser, folder)
    gauges = {site["id"]: site for site in applied(folder, "examples/synthetic")}
    ActionChains(browser).move_to_element(
        find(browser, "#viewer [data-station='0']")
    ).click().perform()
    record = find(browser, "#record").text
    assert HOSTILE in record and "Water year" in record
    place, _ = reading(browser)
    assert abs(float(place[0]) - float(gauges["S001"]["lon"])) < 0.02
    assert f"others: {float(gauges['S001']['regional_skew']):.3f}" in record
    assert f"error: {float(gauges['S001']['regional_mse']):.3f}" in record
    rows = csv.reader(Path("examples/synthetic/peaks.csv").read_text().splitlines())
    peaks = [row for row in rows if row[0] == "S001"]
    listed = find(browser, "#record pre").get_attribute("textContent").splitlines()
    assert [line.split()[0] for line in listed] == [row[1] for row in peaks]
    Select(find(browser, "#gauge")).select_by_value("4")
    assert find(browser, "#record h3").text.startswith("S005")


def check_phone_and_print(browser, folder):
    set_size(browser, 375, 700)
    browser.execute_cdp_cmd("Emulation.setTouchEmulationEnabled", {"enabled": True})
    open_report(browser, folder)
    box = browser.execute_script("return viewer.getBoundingClientRect().toJSON()")
    finger = {"x": box["x"] + box["width"] / 2, "y": box["y"] + box["height"] / 2}
    for kind, fingers in (("touchStart", [finger]), ("touchEnd", [])):
        browser.execute_cdp_cmd("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
    WebDriverWait(browser, 10).until(lambda _: "Regional skew: " in find(browser, "#reading").text)
    assert browser.execute_script("return document.documentElement.scrollWidth") <= 375
    if sys.argv[1:]:
        browser.save_screenshot(f"{sys.argv[1]}/viewer-phone.png")
        Path(sys.argv[1], "report.pdf").write_bytes(base64.b64decode(browser.print_page()))
    assert not find(browser, ".explored > svg").is_displayed()
    browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": "print"})
    assert (
        find(browser, ".explored > svg").is_displayed()
        and not find(browser, "#viewer").is_displayed()
    )


write_boundary()
rename_first_gauges()
with start() as chromium:
    set_size(chromium, 1100, 900)
    check_readings(chromium, "regions", "--by-region --boundary boundary.geojson --cell 0.05deg")
    check_readings(chromium, "shifted", "--crs EPSG:4230 --method spline --style lines")
    check_readings(chromium, "kriged", "--method kriging --crs EPSG:32623 --mask hull")
    assert json.loads(Path("kriged/summary.json").read_text())["regional_mse_kind"] == "local"
    check_moving(chromium, "kriged")
    if sys.argv[1:]:
        chromium.save_screenshot(f"{sys.argv[1]}/viewer.png")
    check_gauges(chromium, "kriged")
    check_phone_and_print(chromium, "kriged")
    assert chromium.execute_script("return window.hacked") is None
    assert chromium.execute_script("return performance.getEntriesByType('resource')") == []
    assert chromium.get_log("browser") == []
