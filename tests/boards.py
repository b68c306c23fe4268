"""For the tests of physical boards: emulated signs that signcheck takes for USB serial devices."""

import subprocess
from concurrent.futures import ThreadPoolExecutor

from rig import BIN, PATIENCE, Emulator, eventually, preloaded, signcheck

RED = 'send "S3" EOT\ncheck leds 3\n'
FW2 = ["--protocol", "fw2"]


def sign_in(folder, *options, bus=False):
    folder.mkdir(exist_ok=True)
    links = ["--usb", folder / "usb"] + ["--bus", folder / "bus"] * bus
    return Emulator(folder, *options, *links, links=False)


def side_by_side(folder, check, cases):
    """Calls check(folder, *case) for all the cases at once, since they mostly wait."""
    with ThreadPoolExecutor(len(cases)) as pool:
        runs = [pool.submit(check, folder / str(n), *case) for n, case in enumerate(cases)]
    failures = [f"{case}: {run.exception()!r}" for case, run in zip(cases, runs) if run.exception()]
    assert not failures, "\n".join(failures)


def notes_in(folder):
    return sorted((folder / "notes/signrig").glob("*.json"))


def environment(folder, *ports):
    return {**preloaded(*ports), "XDG_STATE_HOME": str(folder / "notes")}


def arguments_for(folder, texts, options):
    captures = folder / "captures"
    captures.mkdir(exist_ok=True)
    for old in captures.iterdir():
        old.unlink()
    for number, text in enumerate(texts):
        (captures / f"{number:02}.capture").write_text(text)
    return ["run", str(captures), "--port", str(folder / "usb"), *map(str, options)]


def run_texts(folder, texts, *options, env=None):
    """Runs these captures on the sign in `folder`, through libserialport."""
    return signcheck(*arguments_for(folder, texts, options), env=env or environment(folder))


def start_texts(folder, texts, *options, env=None, **streams):
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **streams}
    return subprocess.Popen([BIN / "signcheck", *arguments_for(folder, texts, options)], text=True,
                            env=env or environment(folder), **streams)


def stop_once_noted(folder, process, settings, how):
    """When the note has these settings, signals the run or calls `how`. Returns its errors."""
    def is_noted():
        assert process.poll() is None, process.communicate()
        return any(f'"settings_left":["{settings}"]' in "".join(note.read_text().split())
                   for note in notes_in(folder))

    with process:
        try:
            eventually(is_noted)
        finally:
            how() if callable(how) else process.send_signal(how)
        return process.communicate(timeout=PATIENCE)[1]


def last_line(result):
    return (result.stdout.splitlines() or [result.stderr])[-1]
