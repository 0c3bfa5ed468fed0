"""grids.html, in Chromium."""

from browser import driver as driver
from parallel_text import JAPANESE

from jma_core import align


def test_the_page_searches_every_pair_and_keeps_text_as_text(tmp_path, driver):
    pairs = [*JAPANESE, ("医者が傘を買った。", "The doctor bought </script><u>an Umbrella.")]
    result = align.train(pairs, "ja")
    result.write(tmp_path, grids=2)
    driver.get((tmp_path / "grids.html").as_uri())
    box = driver.find_element("css selector", "input")

    def search(query):
        box.clear()
        box.send_keys(query)
        return shown("h2")

    def shown(selector):
        script = "return [...document.querySelectorAll(arguments[0])].map(e => e.textContent)"
        return driver.execute_script(script, selector)

    def first_grid():
        return driver.execute_script(
            "return [...document.querySelectorAll('#pair-1 figure *')]"
            ".map(e => [e.tagName, e.title, e.style.cssText, e.textContent])"
        )

    assert shown("h2") == ["Pair 1", "Pair 2"]
    drawn_without_script = first_grid()
    driver.find_element("css selector", "button").click()
    assert len(shown("h2")) == 52
    assert search("#1") == ["Pair 1"] and first_grid() == drawn_without_script
    assert search("umbrella 医者") == search("傘") == ["Pair 61"]
    assert "< / script > < u >" in shown("section p")[1] and shown("u") == []
    assert search("zebra") == []
    assert shown("[role=status]") == ["0 of 61 pairs match. Showing 0."]
