"""`/join` as a plain page, so that a class's phones need not load Streamlit or hold a session.

Under `streamlit run app.py`, `pages/join.py` shows the same script at the same address.
"""

from functools import cache

from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect, Request
from starlette.responses import HTMLResponse, JSONResponse, RedirectResponse, Response
from starlette.types import ASGIApp, Receive, Scope, Send

from pages.parts.drawing.component import source
from pages.parts.serving.head_start import base_path

PARTS = ("storage", "strip", "tape", "board", "student")
LONGEST_MESSAGE = 4_000  # bytes


class StudentPage:
    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        answer: ASGIApp = self.app
        path = f"{base_path()}join"
        if scope["type"] == "http" and scope["path"].lower().rstrip("/") == path.lower():
            request = Request(scope, receive)
            if scope["path"] != path:  # as it may be typed on a phone
                answer = RedirectResponse(request.url.replace(path=path))
            elif request.method == "POST":
                answer = await _answer(request)
            else:
                answer = HTMLResponse(await run_in_threadpool(_page))
        await answer(scope, receive, send)


async def _answer(request: Request) -> Response:
    message = b""
    try:
        async for chunk in request.stream():
            message += chunk
            if len(message) > LONGEST_MESSAGE:
                return Response("This message is too long.", 413)
    except ClientDisconnect:
        return Response(status_code=400)
    return await run_in_threadpool(_reply, message)


# These two import late, so that the server can listen before the engine is loaded.
def _reply(message: bytes) -> Response:
    from toolswitch_core.exhibits.class_round.student_view import answer

    return JSONResponse(answer(message))


@cache
def _page() -> str:
    from toolswitch_core.export.markup import render

    html, css, script = (source(suffix, *PARTS) for suffix in ("html", "css", "js"))
    return render("join.html", html=html, css=css, script=script)
