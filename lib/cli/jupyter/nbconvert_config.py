"""Makes nbconvert wait for all of a cell's output.

The Deno kernel sends output through a queue, which its message "idle" can overtake. nbconvert stops listening at "idle",
and so loses outputs at random. We send a marker through that queue after each cell, and listen until it arrives.
"""
from nbclient import NotebookClient
from nbclient.util import ensure_async

MARKER = "marrow: end of the cell's output"
SEND_MARKER = 'await Deno.jupyter.broadcast("stream", { name: "stdout", text: "%s" })' % MARKER

listen_until_idle = NotebookClient._async_poll_output_msg


async def listen_until_marker(client, request, cell, index):
    await listen_until_idle(client, request, cell, index)
    await ensure_async(client.kc.execute(SEND_MARKER, silent=True, store_history=False))
    while True:
        message = await ensure_async(client.kc.iopub_channel.get_msg(timeout=None))
        if message["content"].get("text") == MARKER:
            return
        if message["msg_type"] not in ("status", "execute_input"):
            client.process_message(message, cell, index)


NotebookClient._async_poll_output_msg = listen_until_marker

c.ExecutePreprocessor.iopub_timeout = 60
c.ExecutePreprocessor.raise_on_iopub_timeout = True
