"""Makes nbconvert wait for all of a cell's output.

The Deno kernel sends output through a queue, which its message "idle" can overtake. nbconvert stops listening at "idle",
and so loses outputs at random. We send a marker through that queue after each cell, and listen until it arrives.

On rare occasions the kernel goes silent for good. A cell may run for hours, but all else takes a moment, so silence at
any other time ends the kernel. refresh.ts then runs the notebook again.
"""
import asyncio
import signal
import sys

from nbclient import NotebookClient
from nbclient.util import ensure_async

MARKER = "marrow: end of the cell's output"
SEND_MARKER = 'await Deno.jupyter.broadcast("stream", { name: "stdout", text: "%s" })' % MARKER

SILENT_SECONDS = 45

listen_until_idle = NotebookClient._async_poll_output_msg
process_message = NotebookClient.process_message


def end_kernel(client):
    print("marrow: the kernel went silent", file=sys.stderr)
    asyncio.ensure_future(ensure_async(client.km.signal_kernel(getattr(signal, "SIGKILL", signal.SIGTERM))))


def expect_answer(client, is_expected):
    if getattr(client, "watchdog", None):
        client.watchdog.cancel()
    client.watchdog = is_expected and asyncio.get_running_loop().call_later(SILENT_SECONDS, end_kernel, client)


def process_and_watch(client, message, cell, index):
    if message["msg_type"] == "status":
        expect_answer(client, message["content"]["execution_state"] == "idle")
    return process_message(client, message, cell, index)


async def listen_until_marker(client, request, cell, index):
    expect_answer(client, True)
    await listen_until_idle(client, request, cell, index)
    await ensure_async(client.kc.execute(SEND_MARKER, silent=True, store_history=False))
    while True:
        message = await ensure_async(client.kc.iopub_channel.get_msg(timeout=None))
        if message["content"].get("text") == MARKER:
            return
        if message["msg_type"] not in ("status", "execute_input"):
            client.process_message(message, cell, index)


NotebookClient.process_message = process_and_watch
NotebookClient._async_poll_output_msg = listen_until_marker

c.ExecutePreprocessor.iopub_timeout = 60
c.ExecutePreprocessor.raise_on_iopub_timeout = True
