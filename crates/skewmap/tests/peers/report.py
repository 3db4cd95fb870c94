"""The report in real Chromium. A folder name as argument gets pictures of it."""

import sys
from pathlib import Path
from xml.etree import ElementTree

from browser import set_size, start
from common import HOSTILE, rename_first_gauges, skewmap
from selenium.webdriver import ActionChains
from selenium.webdriver.common.by import By
from selenium.webdriver.support.select import Select
from selenium.webdriver.support.wait import WebDriverWait


def tip_at(browser, selector, offset=0):
    element = browser.find_element(By.CSS_SELECTOR, selector)
    browser.execute_script("arguments[0].scrollIntoView({block: 'center'})", element)
    # The scrolling hides the tip, and on a busy machine it may end after the pointer has moved.
    for _ in range(5):
        away = (
            ActionChains(browser)
            .pause(0.3)
            .move_to_element_with_offset(element, offset + 1, offset)
        )
        away.move_to_element_with_offset(element, offset, offset).perform()
        if tip := browser.find_element(By.ID, "tip").text:
            return tip
    return ""


def check_sorting(browser):
    heading = browser.find_element(By.XPATH, "//th[span='Residual']")
    column = (
        "return [...arguments[0].closest('table').tBodies[0].rows].map(r => +r.lastChild.innerText)"
    )
    for descending in (False, True):
        heading.click()
        values = browser.execute_script(column, heading)
        assert min(values) < 0 and values == sorted(values, reverse=descending)


def check(browser):
    set_size(browser, 1100, 900)
    browser.get(Path("study/report.html").absolute().as_uri())
    assert browser.title == HOSTILE and "Kriging" in browser.find_element(By.TAG_NAME, "dl").text
    WebDriverWait(browser, 20).until(
        lambda _: browser.find_elements(By.CSS_SELECTOR, "[data-ready]")
    )
    tips = [tip_at(browser, "#viewer", offset) for offset in (0, 20, 40)]
    assert any("Regional skew" in tip and "Mean square error" in tip for tip in tips), tips
    assert HOSTILE in tip_at(browser, ".map:not(.explored) [data-station='0']")
    check_sorting(browser)
    before = browser.find_element(By.ID, "running").get_attribute("innerHTML")
    Select(browser.find_element(By.ID, "station")).select_by_index(1)
    after = browser.find_element(By.ID, "running").get_attribute("innerHTML")
    assert after != before and "NaN" not in after

    for name, width in (("desktop", 1100), ("phone", 375)):
        set_size(browser, width, 900)
        assert browser.execute_script("return document.documentElement.scrollWidth") <= width
        if sys.argv[1:]:
            set_size(browser, width, browser.execute_script("return document.body.scrollHeight"))
            browser.save_screenshot(f"{sys.argv[1]}/{name}.png")
    assert browser.execute_script("return [window.hacked, document.scripts.length]") == [None, 2]
    assert not browser.find_elements(By.TAG_NAME, "i")
    assert browser.execute_script("return performance.getEntriesByType('resource')") == []
    assert browser.get_log("browser") == []


def check_floods(browser):
    set_size(browser, 1100, 900)
    browser.get(Path("floods.html").absolute().as_uri())
    table = browser.find_element(By.XPATH, "//table[.//span='Lower limit']")
    column = "return [...arguments[0].tBodies[0].rows].map(r => r.cells[arguments[1]].textContent)"
    flagged = [bool(cell) for cell in browser.execute_script(column, table, 9)]
    assert flagged[0] and flagged == sorted(flagged, reverse=True)
    table.find_element(By.XPATH, ".//span[.='100-year flood']").click()
    floods = [float(cell.replace(",", "")) for cell in browser.execute_script(column, table, 6)]
    assert len(floods) == 120 and floods == sorted(floods)
    link = table.find_element(By.TAG_NAME, "a")
    browser.execute_script("arguments[0].click()", link)
    sheet = browser.find_element(By.CSS_SELECTOR, ":target")
    assert sheet.text.startswith(link.text) and "90% confidence limits" in sheet.text
    assert HOSTILE in browser.find_element(By.TAG_NAME, "main").text
    assert browser.execute_script("return [window.hacked, document.scripts.length]") == [None, 2]
    assert browser.get_log("browser") == []


rename_first_gauges()
skewmap("study examples/synthetic --out study --title", HOSTILE)
figures = {figure.stem: ElementTree.parse(figure) for figure in Path("study/figures").glob("*.svg")}
assert {"map", "ranking", "correlation", "covariate-1"} <= figures.keys(), figures.keys()
skewmap("apply examples/synthetic --map study --report floods.html")
with start() as chromium:
    check(chromium)
    check_floods(chromium)
