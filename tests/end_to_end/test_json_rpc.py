"""JSON-RPC by POST and on a WebSocket, over real sockets."""
import http.client
import json
import socket
import subprocess

import jsonschema
import pytest

from harness import PATIENCE, ROOT, RUNNELD, request, wait_for
from wires import UPGRADE, RawWebSocket

STATUS = json.dumps(request("status"))
JSON = {"Content-Type": "application/json"}


def fetch(daemon, headers=JSON, body=STATUS, method="POST", path="/rpc"):
    connection = http.client.HTTPConnection("127.0.0.1", daemon.port, timeout=PATIENCE)
    connection.request(method, path, body, headers)
    response = connection.getresponse()
    response.text = response.read().decode()
    connection.close()
    return response


def statuses(daemon, headers, path="/rpc"):
    """Of a POST and of a WebSocket handshake."""
    return (fetch(daemon, {**JSON, **headers}, path=path).status,
            fetch(daemon, {**UPGRADE, **headers}, None, "GET", path).status)


def curl(url, *arguments, body=STATUS):
    return subprocess.run(["curl", "-sv", "--noproxy", "*", "--json", "@-", *arguments, url], input=body,
                          capture_output=True, text=True, timeout=PATIENCE, check=True)


def test_curl_reaches_both_loopback_addresses(daemon):
    assert "result" in json.loads(curl(f"http://127.0.0.1:{daemon.port}/rpc").stdout)
    try:
        socket.create_server(("::1", 0), family=socket.AF_INET6).close()
    except OSError:
        pytest.skip("this machine has no IPv6")
    assert "result" in json.loads(curl(f"http://[::1]:{daemon.port}/rpc").stdout)


@pytest.mark.parametrize("message, code, words", [
    (b'{"jsonrpc": "2.0",\n "method" "play"}', -32700, "JSON"),
    (b"", -32700, "JSON"),
    (b"[" * 100000, -32700, "512 (--max-nesting)"),
    ([], -32600, "at least one"),
    (7, -32600, "object"),
    ({"id": 1, "method": "status"}, -32600, '"jsonrpc": "2.0"'),
    ({"jsonrpc": "2.0", "method": 1}, -32600, '"method"'),
    ({"jsonrpc": "2.0", "id": [], "method": "status"}, -32600, '"id"'),
    ({"jsonrpc": "2.0", "id": 1, "method": "stop", "parms": {"slot": "a"}}, -32600, 'did you mean "params"'),
    (request("paly"), -32601, 'did you mean "play"'),
    (request("play", text="1", slott="a"), -32602, 'did you mean "slot"'),
    (request("play"), -32602, '"text"'),
    (request("play", text="1", expr=1), -32602, "not both"),
    (request("play", expr="(sine 440)"), -32602, '"text"'),
    (request("set", name="x", value="loud"), -32602, '"value" must be a number'),
    (request("stop", fade=-1), -32602, '"fade"'),
    (request("eval", text="1", take=1.5), -32602, "whole number"),
    ({**request("stop"), "params": ["a"]}, -32602, "named"),
    (request("subscribe"), -32000, "WebSocket"),
], ids=range(19))
def test_a_wrong_request_is_told_why(daemon, message, code, words):
    error = daemon.post(message)["error"]
    assert error["code"] == code and words in error["message"]


def test_broken_json_has_its_place(daemon):
    reply = daemon.post(b'{"jsonrpc": "2.0",\n  "id": ?}')
    assert reply["id"] is None and reply["error"]["data"] == {"line": 2, "column": 9}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_a_request_is_read_however_it_was_saved(daemon, encoding):
    text = json.dumps(request("eval", expr="é"), indent=1, ensure_ascii=False).replace("\n", "\r\n")
    assert daemon.post(text.encode(encoding))["result"]["value"] == "é"


def test_notifications_act_and_get_no_reply(daemon):
    quiet = {"jsonrpc": "2.0", "method": "def", "params": {"name": "a", "expr": 3}}
    for message in [quiet, [quiet, quiet], {"jsonrpc": "2.0", "method": "nosuch"}]:
        assert fetch(daemon, body=json.dumps(message)).status == 204
    wait_for(lambda: "nosuch" in daemon.log())
    replies = daemon.post([quiet, request("eval", "x", text="a"), request("clock", None), request("clock", 2**63)])
    assert [reply["id"] for reply in replies] == ["x", None, 2**63] and replies[0]["result"]["value"] == 3


def test_each_member_of_a_batch_is_answered_for_itself(daemon):
    replies = daemon.post([1, {"foo": "boo"}, request("nosuch", "5"), {**request("clock", 1.5), "params": []}])
    assert [(reply["id"], reply.get("error", {}).get("code")) for reply in replies] == [
        (None, -32600), (None, -32600), ("5", -32601), (1.5, None)]


def test_one_connection_carries_many_posts_and_chunked_ones(daemon):
    connection = http.client.HTTPConnection("127.0.0.1", daemon.port, timeout=PATIENCE)
    for body in [STATUS, iter([STATUS[:9].encode(), STATUS[9:].encode()]), STATUS]:
        connection.request("POST", "/rpc", body, {"Content-Type": "Application/JSON; charset=utf-8"})
        assert "result" in json.load(connection.getresponse()) and connection.sock
    connection.close()


def test_wrong_http_is_explained(daemon):
    assert fetch(daemon, path="/").status == 404
    assert fetch(daemon, method="GET", body=None).status == 405
    assert fetch(daemon, {"Content-Type": "text/plain"}).status == 415
    assert fetch(daemon, {**JSON, "Cookie": "x" * 40000}).status == 431
    with socket.create_connection(("127.0.0.1", daemon.port), PATIENCE) as raw:
        raw.sendall(b"/status\0,\0\0\0")
        assert raw.recv(100).startswith(b"HTTP/1.1 400")


def test_the_size_limit_is_exact_and_named(start_daemon):
    daemon = start_daemon("--max-message", 1000, "--max-batch", 2)
    assert fetch(daemon, body=STATUS.ljust(1000)).status == 200
    for body in [STATUS.ljust(1001), " " * 8_000_000, iter([b" " * 600] * 2)]:
        refusal = fetch(daemon, body=body)
        assert refusal.status == 413 and "1000 bytes (--max-message)" in refusal.text
    assert "--max-batch" in daemon.post([request("status")] * 3)["error"]["message"]

    client = RawWebSocket(daemon.port)
    client.send(" " * 200_000)
    assert "1000 bytes (--max-message)" in client.receive()["error"]["message"]
    client.send(STATUS[:9], 0x01)
    client.send(STATUS[9:].ljust(991), 0x80)
    assert "result" in client.receive()
    client.close()


def test_curl_is_told_to_continue_only_within_the_limit(start_daemon):
    url = f"http://{start_daemon('--max-message', 1000).address}/rpc"
    assert "< HTTP/1.1 100 Continue" in curl(url, "-H", "Expect: 100-continue").stderr
    talk = curl(url, "-H", "Expect: 100-continue", body=" " * 2000).stderr
    assert "< HTTP/1.1 413" in talk and "< HTTP/1.1 100" not in talk


def test_web_pages_are_kept_out(start_daemon):
    daemon = start_daemon("--allow-origin", "http://localhost:8000/", "--allow-host", "Studio.example")
    for headers in [{"Origin": "http://other.example"}, {"Origin": "null"}, {"Origin": "http://localhost:8001"},
                    {"Host": "other.example"}, {"Host": "localhost.other.example"}, {"Host": ""},
                    {"Host": "other.example", "Origin": "http://other.example"}]:
        assert statuses(daemon, headers) == (403, 403), headers
    for headers in [{"Origin": f"http://{daemon.address}"}, {"Origin": "http://localhost:8000"},
                    {"Host": "studio.example:80"}, {"Host": "[::1]"}]:
        assert statuses(daemon, headers) == (200, 101), headers
    preflight = fetch(daemon, {"Origin": "http://localhost:8000"}, None, "OPTIONS")
    assert preflight.getheader("Access-Control-Allow-Origin") == "http://localhost:8000"


def test_a_token_is_demanded(start_daemon):
    daemon = start_daemon(env={"RUNNEL_TOKEN": "a&b"})
    for wrong in ["", "Bearer ", "Bearer a", "Bearer a&ba&b"]:
        assert statuses(daemon, {"Authorization": wrong}) == (401, 401)
    assert statuses(daemon, {"Authorization": "Bearer a&b"}) == (200, 101)
    assert statuses(daemon, {}, "/rpc?x=1&token=a%26b") == (200, 101)
    assert "a&b" not in daemon.log()


def test_no_other_address_is_opened_without_a_token():
    done = subprocess.run([RUNNELD, "--device", "null", "--port", "0", "--host", "0.0.0.0"], env={},
                          capture_output=True, text=True, timeout=PATIENCE)
    assert done.returncode != 0 and "--token" in done.stderr


def test_connections_are_limited(start_daemon):
    daemon = start_daemon("--max-connections", 1)
    client = RawWebSocket(daemon.port)
    assert "--max-connections" in fetch(daemon).text
    client.close()
    wait_for(lambda: fetch(daemon).status == 200)


def test_a_client_that_never_reads_is_dropped_and_delays_nobody(start_daemon):
    daemon = start_daemon("--max-backlog", 1)
    deaf = RawWebSocket(daemon.port)
    with pytest.raises(ConnectionError):
        for _ in range(1000):
            deaf.send(json.dumps(request("clock", "x" * 500_000)))
            assert daemon.call("status")["rate"] > 0
    deaf.close()


def test_what_was_sent_just_before_leaving_is_carried_out(daemon):
    client = RawWebSocket(daemon.port)
    client.send(json.dumps(request("play", text="(sine 440)")))
    client.close()
    wait_for(lambda: "main" in daemon.call("status")["slots"])


def test_the_schema_agrees_with_the_daemon(daemon):
    schema = json.loads((ROOT / "protocol/schema.json").read_text())
    jsonschema.Draft202012Validator.check_schema(schema)
    validator = jsonschema.Draft202012Validator(schema)
    right = {"number": 1.5, "integer": 1, "boolean": True, "string": "f32", "bytes": "AAAA", "list": [0], "tree": 1}
    for method in daemon.call("describe")["methods"]:
        least = {p["name"]: right.get(p["type"], 1) for p in method["parameters"] if p["required"]}
        assert validator.is_valid(request(method["name"], **least))
        wrong = [{**least, "nosuch": 1}, *({**least, name: None} for name in least)]
        for parameter in (p for p in method["parameters"] if p["type"] in right):
            assert validator.is_valid(request(method["name"], **{**least, parameter["name"]: right[parameter["type"]]}))
            wrong += [{**least, parameter["name"]: {}}] if parameter["type"] != "tree" else []
        for message in (request(method["name"], **params) for params in wrong):
            assert not validator.is_valid(message) and daemon.post(message)["error"]["code"] == -32602, message

    for tree in [["let", [["a", 1]], ["var", "a"]], [["fn", ["x"], 1], 2], {"a": ["list"]}, ["if", True, 1, 2],
                 ["do", ["def", "a", 1], 2], [], [1], ["var"], ["fn", "x", 1], ["let", [["a"]], 1], {"a": None},
                 ["if", 1], ["add", 1, [2]]]:
        message = request("eval", expr=tree)
        assert validator.is_valid(message) == ("result" in daemon.post(message)), tree
