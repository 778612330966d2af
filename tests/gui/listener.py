"""Opens a recording in the real window, presses keys, and prints where the cursor went."""

import json
import os
import subprocess
import sys
from itertools import pairwise
from pathlib import Path

from PySide6.QtTest import QTest

from labeltool.gui import app
from tests.gui.driver import Driver, wait_until

if __name__ == "__main__":
    os.environ["QT_QPA_PLATFORM"] = "offscreen"  # Wine does not pass this variable on.
    app.application()
    from labeltool.gui.window import Window

    window = Window()
    window.show()
    user, player, places = Driver(window), window.transport.player, []
    user.open(Path(sys.argv[1]))
    player.moved.connect(places.append)
    sinks = []
    for step in sys.argv[2].split(" | "):
        wait_until(lambda: not player.is_playing)
        if step.startswith("pactl"):
            subprocess.run(step.split(), check=True, stdout=subprocess.DEVNULL)
            QTest.qWait(300)
        else:
            user.press(step)
            sinks += [player.sink] * (player.sink not in sinks)
    if player.loops:
        wait_until(lambda: sum(b < a for a, b in pairwise(places)) >= 2)
        user.press("Tab")
    wait_until(lambda: not player.is_playing)
    user.press("A")
    told = {"places": places[:-1], "said": user.banner, "sinks": len(sinks)}
    print(json.dumps(told | {"edits": len(user.editor.history.done)}))
    window.workspace.close_file()
    window.close()
