"""Reach a Prefect server: the user's if one is configured, else one of our own."""

import atexit
import logging
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache, cached_property
from importlib import import_module
from pathlib import Path
from urllib.request import getproxies_environment

import httpx
from prefect import get_client
from prefect.context import FlowRunContext, TaskRunContext
from prefect.settings import Settings, get_current_settings, temporary_settings

from tasks.common.errors import InputError, MilkrunError, describe_fault
from tasks.common.progress import listener


class LocalServer:
    """Runs `local_server.py` until this process ends."""

    def __init__(self, *, scheduling: bool) -> None:
        listener().say("Starting a local Prefect server, as none is configured. This takes a few seconds.")
        _bypass_proxy()
        self._log = tempfile.TemporaryFile("w+")  # noqa: SIM115 (it lasts as long as the server)
        program = Path(__file__).with_name("local_server.py")
        self._process = subprocess.Popen(
            [sys.executable, "-P", program, *(["--scheduling"] if scheduling else [])],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._log,
            text=True,
            start_new_session=True,  # After Ctrl-C it must still record how the run ended.
        )
        atexit.register(self._stop)

    @cached_property
    def url(self) -> str:
        """Waits until the server is ready."""
        for line in self._process.stdout or ():
            if line.startswith("http://"):
                return line.strip()
        self._log.seek(0)
        last_words = "\n".join(self._log.read().strip().splitlines()[-4:])
        raise MilkrunError(f"The local Prefect server did not start. It said:\n{last_words}")

    def _stop(self) -> None:
        with suppress(subprocess.TimeoutExpired):
            self._process.communicate(timeout=3)
        self._log.close()


_local_server = cache(LocalServer)


@contextmanager
def prefect_session(*, scheduling: bool = False) -> Iterator[str]:
    """Flows called inside have a server, whose address this yields, and keep their logs off the console."""
    settings = get_current_settings()
    given = given_server()
    if not given and _forbids_local_server(settings):
        raise InputError(
            "Prefect has no PREFECT_API_URL, and PREFECT_SERVER_EPHEMERAL_ENABLED forbids a local server. "
            "Set the first, or unset the second."
        )
    server = None if given else _local_server(scheduling=scheduling)
    import_module(".plan", __package__)  # This takes a while, and the server is starting meanwhile.
    url = server.url if server else str(given)
    with temporary_settings({"api.url": url}), _quiet_console():
        _check_answers(url)
        try:
            yield url
        except httpx.HTTPError as error:  # Our own requests, to a road server, raise our own errors.
            raise MilkrunError(f"The Prefect server at {url} failed: {describe_fault(error)}") from error


def given_server() -> str | None:
    return _callers_server() or get_current_settings().api.url


def _callers_server() -> str | None:
    """Inside a flow or task of the user's, ours is a subflow, and must be on the same server."""
    context = FlowRunContext.get() or TaskRunContext.get()
    return str(context.client.api_url).rstrip("/") if context else None


def _forbids_local_server(settings: Settings) -> bool:
    """The setting is also false in every profile that does not mention it, which is no choice."""
    ephemeral = settings.server.ephemeral
    return "enabled" in ephemeral.model_fields_set and not ephemeral.enabled


def _bypass_proxy() -> None:
    """Prefect's client sends even requests for loopback to a proxy that the environment names."""
    proxies = getproxies_environment()
    if proxies.keys() - {"no"} and proxies.get("no") != "*":
        os.environ["no_proxy"] = ",".join(filter(None, [proxies.get("no"), "127.0.0.1"]))


def _check_answers(url: str) -> None:
    try:
        with get_client(sync_client=True) as client:
            fault = client.api_healthcheck()
    except RuntimeError as error:
        fault = error
    if fault:
        raise MilkrunError(
            f"The Prefect server at {url} cannot be used: {fault}\n"
            "Start it, or unset PREFECT_API_URL and milkrun will start its own."
        )


@contextmanager
def _quiet_console() -> Iterator[None]:
    """Logs still reach the server. A user who has chosen a logging level gets that."""
    chosen = get_current_settings().logging.model_fields_set & {"level", "config_path"}
    loggers = [logging.getLogger(), logging.getLogger("prefect._internal")]
    consoles = [h for logger in loggers for h in logger.handlers if type(h).__module__.startswith("prefect")]
    levels = {} if chosen else {handler: handler.level for handler in consoles}
    for handler in levels:
        handler.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        for handler, level in levels.items():
            handler.setLevel(level)
