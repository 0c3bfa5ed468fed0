"""The page, in Chromium. Tests use the mode whose results no retraining changes."""

import contextlib
import json
from pathlib import Path

import pytest
from browser import driver as driver
from selenium.common import StaleElementReferenceException, TimeoutException
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.support.wait import WebDriverWait

import jma_core
from jma_core.training.corpora import read_corpus

SAVED_WORK = Path(__file__).parent.parent / "formats" / "web-work-v1.json"


class Page:
    def __init__(self, driver, address):
        self.driver, self.address = driver, address

    def open(self, text="", work=None, width=1200):
        metrics = {"width": width, "height": 900, "deviceScaleFactor": 1, "mobile": False}
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
        self.driver.get(f"{self.address}/static/icon.svg")
        self.run(
            "localStorage.clear(); localStorage['jma.view'] = arguments[0];"
            "if (arguments[1]) localStorage['jma.work'] = arguments[1];",
            json.dumps({"version": 1, "text": text, "mode": "mecab"}),
            work,
        )
        self.driver.get(self.address)
        self.find(".token" if text else "#examples button")

    def run(self, script, *arguments):
        return self.driver.execute_script(script, *arguments)

    def wait(self, condition):
        waiting = WebDriverWait(self.driver, 30, 0.05, [StaleElementReferenceException])
        return waiting.until(lambda _: condition())

    def find(self, selector):
        return self.wait(lambda: self.driver.find_element("css selector", selector))

    def expect(self, selector, texts):
        script = "return [...document.querySelectorAll(arguments[0])].map(e => e.textContent)"
        with contextlib.suppress(TimeoutException):
            self.wait(lambda: self.run(script, selector) == texts)
        assert self.run(script, selector) == texts

    def expect_words(self, words):
        self.expect(".surface > span:first-child", words.split())

    def press(self, *keys):
        self.driver.switch_to.active_element.send_keys(*keys)

    def tab_to(self, element_id):
        for _ in range(12):
            self.press(Keys.TAB)
            if self.run("return document.activeElement.id") == element_id:
                return
        pytest.fail(f"Tab does not reach {element_id}")


@pytest.fixture
def page(driver, server):
    yield Page(driver, server)
    # A script's error is logged, and so is whatever the page's policy blocks.
    messages = [entry["message"] for entry in driver.get_log("browser")]
    assert [
        message for message in messages if "/api/" not in message and "favicon" not in message
    ] == []


def test_mark_and_add_a_word_by_keyboard_then_reload(page):
    page.open()
    page.tab_to("text")
    page.press("外国人参政権について")
    page.expect_words("外国 人参 政権 に つい て")
    page.expect("#sentences rt", ["がいこく", "にんじん", "せいけん"])
    page.expect(".tokens .doubtful .surface", ["人参", "政権"])
    page.tab_to("sentences")
    page.press("rww")
    page.expect("#precision b", ["33.3%", "33.3%"])
    page.press(Keys.LEFT, Keys.SHIFT, Keys.LEFT)
    page.press(Keys.ENTER)
    page.find("[data-edge=start][data-step='1']").send_keys(Keys.ENTER)
    page.tab_to("fix-reading")
    page.press("さんせいけん", Keys.ENTER)
    page.expect_words("外国 人 参政権 に つい て")
    assert page.run("return document.activeElement.id") == "sentences"
    page.driver.refresh()
    page.expect(".token.own rt", ["さんせいけん"])
    page.expect("#precision b", ["100.0%", "33.3%"])


def test_sweep_part_of_a_token_and_correct_it_here_only(page):
    page.open("😀と外国人参政権")
    carrot = page.find("[data-start='4']")
    reach = carrot.size["width"] // 2
    actions = ActionChains(page.driver, duration=20).move_to_element_with_offset(
        carrot, 2 - reach, 0
    )
    actions.click_and_hold().move_by_offset(reach - 2, 0).release().perform()
    page.expect("#open-fix b", ["人"])
    page.find("#open-fix").click()
    page.find("#fix-reading").send_keys("人")
    page.find("#fix-here").click()
    page.expect("#fix-error", ["Write the reading in kana."])
    page.find("#fix-reading").send_keys(Keys.BACKSPACE, "じん")
    page.find("#fix-here").click()
    page.expect_words("😀 と 外国 人 参政 権")
    page.find("[data-key='right-4']").click()
    page.expect_words("😀 と 外国 人参 政権")


def test_long_units_are_shown_but_not_marked(page):
    page.open("選挙管理について")
    page.find("#units").send_keys("l")
    page.expect_words("選挙管理 について")
    page.find("#mark-right").click()
    page.expect("#error", ["Marks and corrections are made on short units. Choose them above."])
    page.find("#dictionary").send_keys("IPA")
    page.expect_words("選挙 管理 について")
    page.expect("#units option", ["short"])


def test_choose_another_reading(page):
    page.open("生物")
    page.expect(".readings .chip", ["ナマモノ"])
    page.find(".readings .chip").click()
    page.expect("#sentences rt", ["なまもの"])


def test_lattice_and_best_paths(page):
    page.open("外国人参政権")
    page.find("#tab-words").send_keys(Keys.RIGHT)
    page.expect("#picture .best .surface", ["BOS", "外国", "人参", "政権", "EOS"])
    page.find("#paths li:nth-child(2) button").click()
    page.expect("#sentences [data-start]", ["外国", "人", "参政", "権"])


@pytest.mark.parametrize("width", [1200, 360])
def test_columns_line_up_and_nothing_overflows(page, width):
    page.open(
        "外国人参政権について https://example.com/a/very/long/address/indeed で読んだ", width=width
    )
    for tab, content in [
        ("lattice", "#picture svg"), ("work", ".items li"),
        ("words", ".token"), ("compare", ".line"),
    ]:  # fmt: skip
        page.find(f"#tab-{tab}").click()
        page.find(content)
        assert page.run("return document.documentElement.scrollWidth <= innerWidth"), tab
    places = page.run("""return [...document.querySelectorAll('.line:first-child .letters span')]
        .filter(e => e.textContent == '参').map(e => Math.round(e.getBoundingClientRect().x))""")
    assert len(places) == 5
    assert len(set(places)) == 1
    assert page.find(".line .cell.span").is_displayed()


def test_saved_work_of_version_1_opens_and_downloads(page, tmp_path):
    page.open("ぴえん丸が生物を買う", SAVED_WORK.read_text(encoding="utf-8"))
    page.expect_words("ぴえん丸 が 生物 を 買う")
    page.expect("#precision b", ["50.0%", "50.0%"])
    behaviour = {"behavior": "allow", "downloadPath": str(tmp_path)}
    page.driver.execute_cdp_cmd("Browser.setDownloadBehavior", behaviour)
    page.find("#tab-work").click()
    words, corpus = tmp_path / "user-words.csv", tmp_path / "corrections.txt"
    for button, path in ("#save-words", words), ("#save-corpus", corpus):
        page.find(button).click()
        page.wait(lambda path=path: path.exists() and path.stat().st_size)
    assert jma_core.Analyzer(user_dicts=[words]).analyze("ぴえん丸")[0].reading == "ピエンマル"
    (sentence,) = read_corpus(corpus)
    assert [word.reading for word in sentence.words] == ["ピエンマル", "ガ", "ナマモノ"]


def test_two_tabs_share_the_work(page):
    page.open("雨が降る")
    first = page.driver.current_window_handle
    page.driver.switch_to.new_window()
    page.driver.get(page.address)
    page.find(".token")
    page.find("#sentences").send_keys(Keys.RIGHT, "w")
    page.driver.close()
    page.driver.switch_to.window(first)
    page.find("#mark-right").click()
    page.expect("#precision b", ["50.0%", "50.0%"])


def test_work_of_a_later_version_is_left_alone(page):
    later = '{"version": 2}'
    page.open("雨", later)
    page.find("#mark-right").click()
    page.expect("#precision b", ["100.0%", "100.0%"])
    assert "newer" in page.find("#storage-error").text
    assert page.run("return localStorage['jma.work']") == later


def test_markup_stays_text_in_every_view(page):
    markup = "<img src=x onerror=alert(1)><b id=planted>"
    page.open(markup)
    page.find("#sentences").send_keys(Keys.SHIFT, Keys.END)
    page.press(Keys.ENTER)
    page.find("#fix-add").click()
    page.expect(".token.own", [markup])
    for tab, content in ("lattice", "#picture svg"), ("compare", ".line"), ("work", ".items b"):
        page.find(f"#tab-{tab}").click()
        page.find(content)
    page.expect(".items b", [markup])
    page.expect("main img, #planted", [])


def test_a_text_past_the_limit_is_refused_on_the_page(page):
    page.open("雨")
    script = "text.value = 'a '.repeat(50001); text.dispatchEvent(new Event('change'))"
    page.run(script)
    page.wait(lambda: "the limit is 100,000" in page.find("#error").text)
    assert not page.find("#reader").is_displayed()


def test_the_reference_lists_every_route(page, client):
    page.driver.get(f"{page.address}/docs")
    paths = client.get("/openapi.json").json()["paths"]
    page.expect("#Routes code", [f"{m.upper()} {path}" for path in paths for m in paths[path]])
