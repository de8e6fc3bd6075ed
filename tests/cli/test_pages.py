import os
import re
import subprocess
from pathlib import Path

import pytest

from harness import SAMPLE, SAMPLE_ANSWERS, needs, run, write

pytestmark = pytest.mark.slow

TRAP = "<img src=x onerror=document.title='pwned'>"
PROBE = """<iframe src="{page}" width="1200" height="800" onload="
const page = this.contentDocument;
page.querySelector('a[href^=&quot;#case&quot;]')?.click();
const folded = page.querySelectorAll('details:not([open]) table').length;
page.querySelectorAll('details').forEach(each => each.open = true);
const shown = [...page.querySelectorAll('svg')].filter(svg => svg.getBoundingClientRect().width);
const loaded = page.querySelectorAll('img, script, link, [src]').length;
const lost = [...page.links].filter(link => !page.getElementById(link.hash.slice(1))).length;
const counts = `shown=${{shown.length}} loaded=${{loaded}} lost=${{lost}} folded=${{folded}} `;
document.body.textContent = counts + page.body.innerText;
"></iframe>"""


def seen_in_browser(page):
    """What the page shows after a click on its first failing case."""
    flags = [
        *("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
        *("--disable-background-networking", "--disable-component-update"),
        *("--allow-file-access-from-files", f"--user-data-dir={Path('profile').absolute()}"),
        *(["--no-sandbox"] if os.geteuid() == 0 else []),
    ]
    probe = write("probe.html", PROBE.format(page=page)).absolute().as_uri()
    done = subprocess.run(
        [needs("chromium"), *flags, "--dump-dom", probe],
        capture_output=True,
        text=True,
        timeout=120,
    )
    return done.stdout.replace("&lt;", "<").replace("&gt;", ">")


def test_the_judges_page_links_a_failing_case_to_its_drawing(tiny_set):
    write(f"{TRAP}.py", "print('Impossible! <script>alert(1)</script>')")
    write("broken.py", TRAP)
    run(
        "judge",
        tiny_set,
        f"{TRAP}.py",
        "broken.py",
        "echo 0 0",
        "false",
        "--html",
        "a.html",
        status=1,
    )
    seen = seen_in_browser("a.html")
    assert "shown=1 loaded=0 lost=0" in seen
    assert TRAP in seen and "got <script>alert(1)</script>" in seen
    assert "No plan costs less than 2" in seen


def test_the_audits_page_shows_groups_against_extremes_and_mistakes(tiny_set):
    write(f"tiny/{TRAP}.in", SAMPLE)
    write(f"tiny/{TRAP}.out", SAMPLE_ANSWERS)
    for _ in range(2):  # its own page may be replaced
        run("audit", tiny_set, "--html", "a.html")
    seen = seen_in_browser("a.html")
    assert "loaded=0 lost=0 folded=2" in seen and "only it catches" in seen and TRAP in seen
    assert seen.index("Left open") < seen.index("Files")
    assert re.search(r"zero-threshold-safe\s+as if a threshold of 0 were safe\s+survives", seen)
    assert re.search(r"fewest-mines\s+n = 1\s+missing", seen)


def test_somebody_elses_page_is_not_replaced(tiny_set):
    run("audit", tiny_set, "--html", write("index.html", "<p>mine"), status=2)
    assert Path("index.html").read_text() == "<p>mine"
