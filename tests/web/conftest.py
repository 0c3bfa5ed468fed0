import re
import signal
import subprocess
import sys

import httpx
import pytest


@pytest.fixture(scope="session")
def server():
    """The address of a real `jma serve`, which must log no error and stop at an interrupt."""
    command = [sys.executable, "-m", "spacy_jma.cli", "serve", "--port", "0"]
    with subprocess.Popen(
        [*command, "--allow-host", "jma.example"], stderr=subprocess.PIPE, text=True
    ) as process:
        try:
            announcement = next(line for line in process.stderr if "Serving" in line)
            yield re.search(r"http://127\.0\.0\.1:\d+", announcement)[0]
            process.send_signal(signal.SIGINT)
            assert not re.search("Traceback|ERROR", process.communicate(timeout=120)[1])
        finally:
            process.kill()


@pytest.fixture(scope="session")
def client(server):
    with httpx.Client(base_url=server, timeout=300, trust_env=False) as client:
        yield client


@pytest.fixture(scope="session")
def ask(client):
    def post(route, **body):
        response = client.post(f"/api/{route}", json=body)
        assert response.status_code == 200, response.text
        return response.json() if "json" in response.headers["content-type"] else response.content

    return post
