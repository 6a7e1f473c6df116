"""The live page as it is served, and in a real browser."""

import http.client
import re
import shutil
import socket
from urllib.parse import urlsplit

import pytest

from tests.live_page import BROWSER, browsing, laptop_page, serving
from tests.support import ROOT, command


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("work")


@pytest.fixture(scope="module")
def address(folder):
    with serving(folder) as address:
        yield address


@pytest.fixture(scope="module")
def browser():
    if BROWSER is None:
        pytest.skip("no Chromium or Chrome is installed, so the live page is not tried in a browser")
    with browsing() as browser:
        yield browser


@pytest.fixture
def page(browser, address):
    """It must ask nothing of any other host, and raise no error."""
    page, problems = laptop_page(browser, "about:blank"), []
    page.on("pageerror", problems.append)
    page.on("request", lambda request: "://127.0.0.1:" in request.url or problems.append(request.url))
    page.on("dialog", lambda dialog: dialog.accept() if dialog.type == "beforeunload" else problems.append(dialog))
    page.goto(address)
    yield page
    page.close()
    assert problems == []


@pytest.fixture
def pad(page, folder, request):
    """The page on a copy of the pad's supply loss, and the folder of that copy."""
    own = folder / request.node.name
    for name in ("models/single_pad.toml", "scenarios/supply_loss.toml"):
        (own / name).parent.mkdir(parents=True)
        shutil.copy(ROOT / name, own / name)
    page.goto(f"{page.url}?file={own.name}/scenarios/supply_loss.toml")
    page.get_by_text("PASS: 2 of 2").wait_for()
    return own


def enter(page, label, text):
    page.get_by_label(label, exact=True).last.fill(text)
    page.keyboard.press("Enter")


def click(page, name):
    page.get_by_role("button", name=name, exact=True).first.click()


def current(page, text):
    page.locator(".results:not(.stale)").get_by_text(text).first.wait_for()


def get(address, path, **headers):
    connection = http.client.HTTPConnection(urlsplit(address).netloc, timeout=60)
    connection.request("GET", path, headers={key.replace("_", "-"): value for key, value in headers.items()})
    with connection.getresponse() as response:
        return response


def test_it_needs_its_token_its_host_and_its_origin(address):
    entrance, port = f"/?{urlsplit(address).query}", urlsplit(address).port
    cookie = get(address, entrance).headers["set-cookie"]
    assert "HttpOnly" in cookie
    own = {"Cookie": cookie.partition(";")[0]}
    assert get(address, "/", **own).status == 200
    assert [get(address, path).status for path in ("/", "/?token=guess", "/_nicegui_ws/socket.io/")] == [403] * 3
    assert get(address, entrance, Host=f"other.example:{port}").status == 403
    assert get(address, "/", Origin="http://127.0.0.1:1", **own).status == 403

    upgrade = {"Connection": "Upgrade", "Upgrade": "websocket", "Sec_WebSocket_Version": "13"}
    upgrade |= {"Sec_WebSocket_Key": "A" * 22 + "=="}
    path = "/_nicegui_ws/socket.io/?EIO=4&transport=websocket"
    assert get(address, path, **upgrade, **own).status == 101
    assert get(address, path, **upgrade).status == 403
    assert get(address, path, Origin="http://other.example", **upgrade, **own).status == 403


def test_it_listens_on_loopback_alone(address):
    """A server on all addresses would keep this port from being bound on another."""
    assert urlsplit(address).hostname == "127.0.0.1"
    try:
        socket.create_server(("127.0.0.2", 0)).close()
    except OSError:
        pytest.skip("this system has one loopback address")
    socket.create_server(("127.0.0.2", urlsplit(address).port)).close()


def test_a_port_in_use_and_a_missing_folder_are_refused(address, folder):
    assert "--port: cannot listen" in command(f"app --no-browser --port {urlsplit(address).port}", folder).err
    assert "no such folder" in command("app --no-browser", folder / "none").err


def test_from_the_shipped_spindle_to_a_sized_accumulator_and_its_report(page, folder):
    page.get_by_text("Try the grinding spindle").click()
    current(page, "PASS: 3 of 3")
    enter(page, "volume *", "2 l")
    current(page, "FAIL: 2 of 3")
    assert page.evaluate("document.querySelector('.js-plotly-plot').data.some(trace => trace.meta == 'ghost')")
    page.locator(".drawing").get_by_text(re.compile(r"ε = 0\.9")).first.wait_for()
    page.get_by_label("time", exact=True).click(position={"x": 2, "y": 12})
    page.locator(".drawing").get_by_text(re.compile(r"ε = 0\.0")).first.wait_for()

    page.get_by_role("tab", name="Sizing").click()
    page.wait_for_function("[...document.querySelectorAll('input')].some(each => each.value == '0.2 l')")
    click(page, "Size it")
    page.get_by_text("Use accumulator.volume").click()
    current(page, "PASS: 3 of 3")
    click(page, "Save")
    page.get_by_text("Saved.").wait_for()
    shipped, saved = ((root / "models/grinding_spindle.toml").read_text("utf-8") for root in (ROOT, folder))
    [size] = re.findall(r'^volume = "(3\.\d+ l)"', saved, re.MULTILINE)
    assert saved == shipped.replace('volume = "20 l"', f'volume = "{size}"')

    with page.expect_download() as download:
        click(page, "Report")
    report = download.value.path().read_text("utf-8")
    assert "PASS: 3 of 3" in report
    assert size in report


def test_an_error_stands_at_its_field_and_the_old_result_is_not_current(page, pad):
    enter(page, "volume *", "2 bar")
    page.locator(".field").get_by_text("'bar' is not a unit of volume").wait_for()
    page.get_by_text("The result below is out of date.").wait_for()
    assert page.locator(".stale").get_by_text("PASS: 2 of 2").count() == 1
    assert page.get_by_role("button", name="Report").is_disabled()
    enter(page, "volume *", "1 l")
    current(page, "PASS: 2 of 2")
    page.locator(".field .q-slider").first.click(position={"x": 10, "y": 10})
    current(page, "FAIL:")


def test_parts_are_added_wired_and_removed_and_events_and_checks_edited(page, pad):
    click(page, "Add part")
    page.get_by_label("type of the new part").fill("resistance")
    page.get_by_role("option", name="resistance").click()
    enter(page, "name of the new part", "漏れ")
    page.locator(".field").get_by_text("is missing").first.wait_for()
    for label, text in (("resistance *", "1 bar*min/l"), ("from", "line"), ("to", "tank")):
        enter(page, label, text)
    page.get_by_text("No solution was found: pad overloaded").wait_for()
    click(page, "Remove")
    current(page, "PASS: 2 of 2")

    click(page, "Checks")
    click(page, "Add check")
    page.get_by_text("check 3").first.wait_for()
    enter(page, "require *", "pump.flow > 0.1 l/min")
    current(page, "FAIL: 1 of 3")
    click(page, "Events")
    enter(page, "pump.speed", "1400 rpm")
    current(page, "PASS: 3 of 3")


def test_a_file_that_has_changed_on_disk_is_not_overwritten(page, pad):
    enter(page, "volume *", "2 l")
    page.get_by_text("not saved").wait_for()
    model = pad / "models/single_pad.toml"
    model.write_text(theirs := model.read_text().replace("1000 kg", "990 kg"))
    click(page, "Save")
    page.get_by_text("it has changed on disk").wait_for()
    assert model.read_text() == theirs


def test_steady_state_frequency_response_and_long_work_that_is_cancelled(page, pad):
    for tab, text in (
        ("Steady state", "The least gap is"),
        ("Frequency response", "Static stiffness"),
        ("Run", "PASS"),
    ):
        page.get_by_role("tab", name=tab).click()
        current(page, text)
    shaker = '[shaker]\ntype = "sine_load"\nbody = "table"\ndirection = "z"\namplitude = "1 kN"\nfrequency = "3 kHz"\n'
    with (pad / "models/single_pad.toml").open("a") as model:
        model.write(shaker)
    click(page, "Cancel")
    page.get_by_text("Cancelled.").wait_for()
    assert page.locator(".stale").get_by_text("PASS: 2 of 2").count() == 1


def test_users_text_stays_text_and_a_brief_becomes_a_machine(page, folder):
    title = "<img src=x onerror=alert(1)> {{ 7*7 }}"
    brief = re.sub(r"(?m)^title = .*", f'title = "{title}"', (ROOT / "models/briefs/pad.toml").read_text("utf-8"))
    (folder / "own_pad.toml").write_text(brief, "utf-8")
    page.reload()
    page.get_by_text(title, exact=True).click()
    current(page, "The design meets its brief")
    click(page, "Make the model, and open it")
    current(page, "PASS:")
    assert (folder / "own_pad/model.toml").is_file()
