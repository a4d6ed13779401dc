"""Defines `softtt edit`, which opens a timetable in the browser."""

import gc
import signal
import threading
from contextlib import suppress
from pathlib import Path

import click

from soft_tt.cli import shell
from soft_tt.cli.shell import PATH
from soft_tt.errors import refuse


@click.command()
@click.argument("solution", type=PATH)
@click.option("-o", "--output", type=PATH, metavar="FILE", help="Save here.  [default: SOLUTION]")
@click.option(
    "--port", type=click.IntRange(0, 65535), default=0, metavar="N", help="Use this port, not any free one."
)
@click.option("--no-browser", is_flag=True, help="Only print the address.")
def edit(solution: Path, output: Path | None, port: int, no_browser: bool) -> None:
    """Change a timetable by hand, in a browser.

    The page shows what each move would cost before you make it. It is served to this machine alone, and its
    address holds a secret. Ctrl-C ends it, and the next `softtt edit` offers any work that was not saved.

    \b
    Examples:
      softtt edit solution.json
      softtt edit solution.json -o final/solution.json
    """
    import webbrowser

    from soft_tt.editor.web.server import Server
    from soft_tt.editor.web.workspace import Workspace

    output = output or solution
    if shell.is_standard(solution) or shell.is_standard(output):
        raise refuse("", "the editor works on files, not on standard streams", "Name a file")
    if output.suffix.lower() in (".csv", ".xlsx", ".gz"):
        raise refuse(str(output), "would be saved as plain JSON", "Name a .json file with -o")
    workspace = Workspace(solution, output)
    try:
        server = Server(workspace, port)
        # What was read lives to the end, and looking through it for garbage would hold up a drag.
        gc.freeze()
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        with suppress(KeyboardInterrupt):
            click.echo(server.address)
            if workspace.offers:
                shell.say("There is unsaved work on this timetable, and the page offers it.")
            shell.say(f"Open that address to edit. Save writes {output}. Press Ctrl-C here to end.")
            if not no_browser:  # A browser that runs in the terminal would hold up the server.
                threading.Thread(target=webbrowser.open, args=[server.address], daemon=True).start()
            server.serve()
    finally:
        with workspace.lock:
            workspace.close()
    if workspace.is_unsaved:
        shell.say(f"Some edits are not saved. `softtt edit {solution}` will offer them.")
