"""A PostgreSQL server, an S3 server and a webhook, all on loopback. Each has the same password."""

import json
import logging
import os
import shutil
import signal
import subprocess
import tempfile
import threading
import uuid
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest

from tests.processes import free_port, wait_for

SECRET = "Zq7xKnownSecret9"


class Postgres:
    def __init__(self, programs, folder):
        self.programs, self.data, self.port = programs, folder / "data", free_port()
        self.user = "postgres" if os.geteuid() == 0 else None  # It refuses to run as root.
        (folder / "password").write_text(SECRET)
        if self.user:
            shutil.chown(folder, self.user)
        options = ("-U", "planner", "-A", "password", "--pwfile", folder / "password", "-E", "UTF8", "-N")
        assert self._call("initdb", *options, "--no-locale").wait() == 0

    def _call(self, program, *arguments):
        command = [self.programs / program, "-D", self.data, *arguments]
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        return subprocess.Popen(command, user=self.user, cwd=self.data.parent, **quiet)

    def start(self):
        self.process = self._call("postgres", "-h", "127.0.0.1", "-p", str(self.port), "-k", "", "-F")
        wait_for(self._answers)

    def _answers(self):
        import psycopg

        assert self.process.poll() is None
        with suppress(psycopg.OperationalError):
            return self.execute("postgres", "select 1")

    def crash(self):
        """All its processes end at once, with no checkpoint."""
        self.process.send_signal(signal.SIGQUIT)
        self.process.wait()

    def url(self, name, password=SECRET):
        return f"postgresql://planner:{password}@127.0.0.1:{self.port}/{name}"

    def connect(self, name):
        import psycopg

        return psycopg.connect(self.url(name), autocommit=True)

    def execute(self, name, statement, parameters=None):
        with self.connect(name) as connection:
            cursor = connection.execute(statement, parameters)
            return cursor.fetchall() if cursor.description else None


class Database:
    def __init__(self, server):
        self.server, self.name = server, f"erp_{uuid.uuid4().hex[:8]}"
        self.url = server.url(self.name)
        server.execute("postgres", f"create database {self.name}")

    def execute(self, statement, parameters=None):
        return self.server.execute(self.name, statement, parameters)

    def store_orders(self, orders):
        self.execute(
            "create table order_lines as select * from json_to_recordset(%s) "
            "as rows(order_id text, dealer_id char(4), quantity numeric(9, 3), date date, depot_id text)",
            [json.dumps(orders)],
        )


@contextmanager
def running_postgres():
    pytest.importorskip("psycopg")
    found = [*sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb")), shutil.which("initdb")]
    if not found[0]:
        pytest.skip("needs a PostgreSQL server")
    with tempfile.TemporaryDirectory(prefix="postgres-") as folder:
        server = Postgres(Path(found[0]).resolve().parent, Path(folder))
        server.start()
        try:
            yield server
        finally:
            server.crash()


@pytest.fixture(scope="session")
def postgres():
    with running_postgres() as server:
        yield server


@pytest.fixture
def database(postgres):
    return Database(postgres)


@pytest.fixture(scope="session")
def s3():
    """The options that reach it."""
    pytest.importorskip("s3fs")
    logging.getLogger("werkzeug").disabled = True
    server = pytest.importorskip("moto.server").ThreadedMotoServer("127.0.0.1", 0, verbose=False)
    server.start()
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("AWS_EC2_METADATA_DISABLED", "true")
        yield {
            "endpoint_url": f"http://127.0.0.1:{server.get_host_and_port()[1]}",
            "key": "planner",
            "secret": SECRET,
        }
    server.stop()


class Bucket:
    def __init__(self, storage):
        import s3fs

        self.storage, self.url = storage, f"s3://feed-{uuid.uuid4().hex[:8]}"
        self._files = s3fs.S3FileSystem(**storage)
        self._files.mkdir(self.url)

    def put(self, name, content):
        self._files.pipe(f"{self.url}/{name}", content)


@pytest.fixture
def bucket(s3):
    return Bucket(s3)


class Hook(ThreadingHTTPServer):
    """Keeps the alerts that are posted to it, and serves `files` by the end of their path."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.alerts, self.files, self.status = [], {}, 200
        self.host = f"127.0.0.1:{self.server_port}"
        self.url = f"json://ops:{SECRET}@{self.host}/{SECRET}"

    def titles(self):
        return [alert["title"] for alert in self.alerts]


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        alert = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        if self.server.status == 200:
            self.server.alerts.append(alert)
        self._answer(self.server.status, self.path.encode())

    def do_GET(self):
        content = self.server.files.get(self.path.partition("?")[0].rpartition("/")[2])
        self._answer(self.server.status if content else 404, content or self.path.encode())

    def _answer(self, status, content):
        self.send_response(status)
        self.send_header("Content-Length", str(len(content)))
        self.end_headers()
        self.wfile.write(content)

    def log_message(self, *arguments):
        pass


@pytest.fixture
def hook():
    with Hook() as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()
