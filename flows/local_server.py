"""A Prefect server on loopback that lasts as long as the process that started it. Run as a program.

Prefect's own temporary server outlives a parent that is killed, and two that start at once migrate the same
database at once. This one ends when its standard input closes, and starts under a lock.
"""

import os
import socket
import sys
import threading
import time

import uvicorn
from filelock import FileLock
from prefect.settings import get_current_settings, temporary_settings

USUAL_PORT = 4200


def main(*, scheduling: bool) -> None:
    """Prints the API's address when it is ready. Only a scheduling server has the scheduler and the UI."""
    settings = get_current_settings()
    listener = _listen(USUAL_PORT if scheduling else 0)
    url = f"http://127.0.0.1:{listener.getsockname()[1]}/api"
    analytics = settings.server.analytics_enabled and "analytics_enabled" in settings.server.model_fields_set
    with temporary_settings(
        {"api.url": url, "server.ui.api_url": url, "server.analytics_enabled": analytics}
    ):
        from prefect.server.api.server import create_app

        app = create_app(ephemeral=not scheduling, final=True)
        server = uvicorn.Server(uvicorn.Config(app, log_level="error", timeout_graceful_shutdown=2))
        settings.home.mkdir(parents=True, exist_ok=True)
        lock = FileLock(settings.home / "milkrun-start.lock", thread_local=False)
        lock.acquire()
        threading.Thread(target=_attend, args=(server, lock, url), daemon=True).start()
        server.run(sockets=[listener])
    os._exit(0)  # Unloading Prefect takes a second, and the database is already closed.


def _listen(port: int) -> socket.socket:
    try:
        return socket.create_server(("127.0.0.1", port))
    except OSError:
        return socket.create_server(("127.0.0.1", 0))


def _attend(server: uvicorn.Server, lock: FileLock, url: str) -> None:
    while not server.started:
        time.sleep(0.02)
    lock.release()
    try:
        print(url, flush=True)
        sys.stdin.read()
    finally:
        server.should_exit = True


if __name__ == "__main__":
    main(scheduling="--scheduling" in sys.argv)
