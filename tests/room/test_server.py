"""A real room on loopback, with phones that have no browser."""

import csv
import json
import re
import socket
from asyncio import run
from types import SimpleNamespace
from urllib.parse import urlsplit
from urllib.request import HTTPCookieProcessor, HTTPRedirectHandler

import psutil
import pytest

from ccs_core.cli import main
from ccs_core.explorer.hosting import capacity, listener
from ccs_core.explorer.hosting.open_room import OpenRoom
from ccs_core.explorer.room import seats

from ..driver import START, dashboard, wait_for
from ..phones import Phone, room_link
from ..visitor import Visitor, fetch

NO_KERNEL = "kernels.WarmKernelManager.warm_up = lambda _: None"
JSON = {"Content-Type": "application/json"}


def question(scene, **changes):
    asked = {"lesson": "a.ipynb", "scene": scene, "round": 1, "text": "Which?", "choices": ["=1+1", "é"]}
    return asked | {"open": True, "notes": ""} | changes


def show(browser, shown):
    said = json.dumps({"page": "p", "moved": True, "presents": True, "shown": shown}).encode()
    return browser.fetch("/ccs/room", data=said, headers=JSON)


@pytest.fixture(scope="module")
def shared():
    with dashboard("--host", "127.0.0.1", "--room", "127.0.0.1", first=NO_KERNEL) as server:
        yield server
        assert server.complaints() == []


@pytest.fixture(scope="module")
def teacher(shared):
    path = wait_for(lambda: re.search(r"(/ccs/room/teach\S+)\s", shared.log.read_text()))[1]
    browser = Visitor(shared)
    # She is sent on to the first lesson, which is not needed here.
    stay = type("Stay", (HTTPRedirectHandler,), {"redirect_request": lambda *_: None})
    assert fetch(shared.origin + path, stay, HTTPCookieProcessor(browser.cookies)).status == 302
    return browser


@pytest.fixture
def phone(shared):
    phone = Phone(room_link(shared))
    assert run(phone.join()).status == 200
    return phone


def answers_in(teacher, scene):
    rows = csv.DictReader(teacher.fetch("/ccs/room/answers.csv").text.lstrip("\ufeff").splitlines())
    return [(row["round"], int(row["seat"]), row["answer"]) for row in rows if row["scene"] == scene]


def test_a_bad_answer_is_refused_with_its_reason_and_changes_nothing(teacher, phone):
    show(teacher, question("bad"))
    view = run(phone.look())
    asked = view["question"]["id"]
    assert run(phone.answer(asked, 1)).status == run(phone.answer(asked, 0)).status == 200
    other = json.dumps({"question": asked, "choice": 1}).encode()
    for request, status, reason in [
        (phone.send(b"{"), 400, "JSON"),
        (phone.send(b"\xff\xfe\xfd"), 400, "JSON"),
        (phone.send(b"[]"), 400, "whole numbers"),
        *((phone.answer(asked, each), 400, "whole numbers") for each in ("1", True, 1.0, None)),
        *((phone.answer(asked, each), 400, "2 choices") for each in (-1, 2, 10**50)),
        (phone.answer(asked + 1, 1), 409, "Too late"),
        (phone.send(other + b" " * 5000), 413, "200 bytes"),
        (phone.request("/bbbbbb/seat", other), 404, "No room has this address"),
        (Phone(phone.link.geturl()).send(other), 403, "cookie"),
    ]:
        reply = run(request)
        assert reply.status == status and reason in reply.text
    show(teacher, None)
    assert run(phone.answer(asked, 1)).status == 409
    assert answers_in(teacher, "bad") == [("1", view["seat"], "'=1+1")]


def test_a_phone_hears_only_of_its_own_seat_and_keeps_it(teacher, phone):
    seat = run(phone.look())["seat"]
    show(teacher, question("own", notes=[f"for {k + 1}" for k in range(seat)]))
    late = Phone(phone.link.geturl().upper().replace("HTTP", "http"))
    run(late.join())
    run(late.answer(run(late.look())["question"]["id"], 1))
    view = json.loads(run(phone.join()).text)
    assert view["seat"] == seat and view["question"].keys() == {
        "id",
        "text",
        "choices",
        "open",
        "note",
        "chosen",
    }
    assert (view["question"]["note"], view["question"]["chosen"]) == (f"for {seat}", None)
    assert answers_in(teacher, "own") == [("1", seat + 1, "é")]


def test_the_rooms_port_reaches_nothing_else(phone):
    for path in ("/login", "/api/kernels", f"/voila/render/{START}", "/ccs/room", "/ccs/room/answers.csv"):
        for code in ("", phone.link.path):
            assert run(phone.request(code + path)).status == 404
    assert len(run(phone.request(phone.link.path)).text.encode()) < 50_000


def test_the_classs_token_does_not_run_the_room(shared, teacher, phone):
    student = Visitor(shared)
    student.fetch(f"/ccs/room/links?{shared.query}")
    show(teacher, question("hers"))
    assert list(student.cookies) and show(student, None).status == 403
    for path in ("answers.csv?", "links?", "teach?", "teach?key=wrong&"):
        assert student.fetch(f"/ccs/room/{path}{shared.query}").status == 403
    assert teacher.fetch("/ccs/room", data=b"a=form").status == 415
    assert show(teacher, {"lesson": 1}).status == 400
    assert run(phone.look())["question"]["open"]


def test_a_noisy_phone_is_refused_and_its_neighbour_is_not(shared, phone):
    with socket.create_connection(("127.0.0.1", phone.link.port)) as silent:
        refused = wait_for(lambda: [r for r in (run(phone.send(None)) for _ in range(50)) if r.status != 200])
        assert refused[0] == (429, "This phone has asked more than 10 times a second.")
        assert run(Phone(room_link(shared)).join()).status == 200
        silent.settimeout(30)
        assert silent.recv(1) == b""


def test_only_room_opens_a_second_port_and_only_this_computer_runs_it(shared):
    def ports(server):
        return {each.laddr.port for each in server.process.net_connections() if each.status == "LISTEN"}

    assert ports(shared) == {urlsplit(shared.link).port, urlsplit(room_link(shared)).port}
    with dashboard(first=NO_KERNEL) as server:
        assert ports(server) == {urlsplit(server.link).port}
        assert fetch(f"{server.origin}/ccs/room/links").status == 404
    with dashboard("--room", "127.0.0.1", "--room-url", "https://room.example/a/", first=NO_KERNEL) as server:
        (link,) = json.loads(fetch(f"{server.origin}/ccs/room/links").text)["links"]
        assert link["link"] == room_link(server) and re.fullmatch(
            r"https://room.example/a/\w{6}", link["link"]
        )
        assert fetch(f"{server.origin}/ccs/room/links", headers={"Host": "room.example"}).status == 403


def test_a_full_room_keeps_those_who_are_in():
    hall = seats.Hall()
    assert [hall.seat(str(k)) for k in range(1000)] == [*range(1, 1001)]
    with pytest.raises(seats.Refusal, match="1,000 seats"):
        hall.seat("one more")
    assert hall.seat("7") == 8


def test_a_second_window_does_not_take_the_phones_from_a_talk(monkeypatch):
    hall = seats.Hall()
    assert hall.led_by("lesson", moved=True, presents=False) and hall.led_by(
        "talk", moved=True, presents=True
    )
    assert not hall.led_by("lesson", moved=True, presents=False)
    assert hall.led_by("reloaded", moved=True, presents=True)
    assert not hall.led_by("talk", moved=False, presents=True)
    monkeypatch.setattr(seats, "SILENT_SECONDS", -1)
    assert hall.led_by("talk", moved=False, presents=True)


def test_the_teachers_link_comes_first_and_a_mistyped_code_gets_a_page(shared, phone):
    assert shared.log.read_text().startswith("Run the room from")
    wrong = fetch(f"http://{phone.link.netloc}/bbbbbb", headers={"Accept": "text/html"})
    assert wrong.status == 404 and "viewport" in wrong.text and re.search("<h1[^>]*>No room has", wrong.text)


def test_listening_everywhere_in_ipv6_includes_the_ipv4_links_that_are_printed(monkeypatch):
    asked = []
    monkeypatch.setattr(listener, "bind_sockets", lambda port, host, **_: asked.append(host))
    listener.bind("::", 0)
    # Tornado takes an empty host for every address of both kinds.
    assert asked == [""]


def test_the_likeliest_address_comes_first(monkeypatch):
    named = {"lo": "127.0.0.1", "docker0": "192.0.2.1", "unplugged": "192.0.2.2", "wlan0": "192.0.2.3"}
    groups = {name: [SimpleNamespace(family=socket.AF_INET, address=each)] for name, each in named.items()}
    monkeypatch.setattr(psutil, "net_if_addrs", lambda: groups)
    monkeypatch.setattr(psutil, "net_if_stats", lambda: {"unplugged": SimpleNamespace(isup=False)})
    assert [urlsplit(link).hostname for link in OpenRoom("0.0.0.0", None).links()] == [
        "192.0.2.3",
        "192.0.2.1",
    ]


def test_pages_and_phones_together_fit_the_sockets_of_windows(monkeypatch):
    monkeypatch.setattr(capacity, "_raise_file_limit", lambda: capacity.WINDOWS_SOCKETS)
    pages, renderings, connections, _, phones = capacity.claim_capacity(room=True)
    assert pages >= 20 and phones >= 100 and 32 + 14 * pages + 12 * renderings + connections + phones <= 512


@pytest.mark.parametrize(
    "arguments, cause",
    [
        (["--room-url", "https://room.example"], "needs --room"),
        (["--room", "127.0.0.1", "lab"], "dashboard only"),
        (["--room", "127.0.0.1", "--room-url", "room.example"], "must be an http"),
    ],
)
def test_a_wrong_flag_is_explained(arguments, cause, capsys):
    with pytest.raises(SystemExit) as stopped:
        raise SystemExit(main(arguments))
    assert stopped.value.code and cause in capsys.readouterr().err
