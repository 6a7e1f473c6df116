"""Serves the live page of one folder."""

import socket
import threading
import webbrowser
from collections.abc import Callable
from pathlib import Path

import uvicorn
from fastapi import FastAPI
from nicegui import ui

from hydnet.app.editor import Editor
from hydnet.app.guard import Guard
from hydnet.app.session import Session
from hydnet.app.start import start_page
from hydnet.errors import InputError
from hydnet.files.workspace import Workspace
from hydnet.report.colours import OIL
from hydnet.report.page import style

LOOPBACK = "127.0.0.1"


def serve(folder: Path, port: int, opens_browser: bool, announce: Callable[[str], None]) -> None:
    """Until it is interrupted. Port 0 is any that is free. `announce` is told the address once that answers."""
    if not folder.is_dir():
        raise InputError.at("", "there is no such folder; name one, or make it first", str(folder))
    try:
        listener = socket.create_server((LOOPBACK, port))
    except OSError as error:
        raise InputError.at("--port", f"cannot listen on {port}: {error.strerror}; choose another") from None
    workspace, port = Workspace(folder.resolve()), listener.getsockname()[1]

    @ui.page("/")
    def page(file: str = "") -> None:
        ui.add_css(Path(__file__).with_name("page.css").read_text("utf-8") + style())
        ui.colors(primary=OIL)
        try:
            Editor(Session(workspace.folder, file)) if file else start_page(workspace)
        except InputError as error:
            start_page(workspace, str(error))

    app = FastAPI(openapi_url=None)
    ui.run_with(app, title="hydnet", reconnect_timeout=600, gzip_middleware_factory=None, show_welcome_message=False)
    guard = Guard(app, port)
    address = f"http://{LOOPBACK}:{port}/?token={guard.token}"
    announce(address)
    if opens_browser:
        threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
    config = uvicorn.Config(guard, log_level="warning", ws="wsproto", timeout_graceful_shutdown=1)
    uvicorn.Server(config).run([listener])
