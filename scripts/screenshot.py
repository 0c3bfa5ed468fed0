"""Takes docs/images/serve.png. It needs the test extra, Chromium and a Japanese font."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

from selenium import webdriver
from selenium.webdriver.support.wait import WebDriverWait

PICTURE = Path(__file__).parent.parent / "docs" / "images" / "serve.png"
VIEW = {"version": 1, "text": "東京都で働く", "tab": "lattice"}
WIDTH = 1200


def take_picture(address: str) -> None:
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium") or ""
    for flag in "headless", "no-sandbox", "hide-scrollbars", "disable-background-networking":
        options.add_argument(f"--{flag}")
    with webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver"))) as driver:

        def resize(height: int) -> None:
            metrics = {"width": WIDTH, "height": height, "deviceScaleFactor": 1, "mobile": False}
            driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)

        resize(600)
        driver.get(f"{address}/static/icon.svg")
        driver.execute_script("localStorage['jma.view'] = arguments[0]", json.dumps(VIEW))
        driver.get(address)
        picture = WebDriverWait(driver, 120).until(
            lambda _: driver.find_element("xpath", "//*[name()='svg'][contains(., 'EOS')]")
        )
        resize(round(picture.rect["y"] + picture.rect["height"]) + 24)
        driver.save_screenshot(PICTURE)


if __name__ == "__main__":
    command = [sys.executable, "-m", "spacy_jma.cli", "serve", "--port", "0"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        try:
            announcement = next(line for line in server.stderr or () if "Serving" in line)
            take_picture(re.findall(r"http://127\.0\.0\.1:\d+", announcement)[0])
        finally:
            server.terminate()
