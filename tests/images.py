"""Where the build puts firmware images, and running captures on them."""

from rig import BIN, signcheck

OURS = BIN.parent / "firmware"
OTHERS = BIN.parent / "test-firmware"

FW2 = "device readerboard-rgb\nprotocol fw2\n"


def check_image(folder, image, *captures, options=()):
    """Runs these capture texts, each as a file of its own."""
    (folder / "captures").mkdir(exist_ok=True)
    for number, text in enumerate(captures):
        (folder / "captures" / f"{number:02}.capture").write_text(text)
    return signcheck("run", folder / "captures", "--image", image, *options, timeout=600)


def assert_all_pass(result, count):
    assert result.returncode == 0, result.stdout + result.stderr
    assert result.stdout.endswith(f"{count} passed, 0 failed, 0 skipped\n"), result.stdout
