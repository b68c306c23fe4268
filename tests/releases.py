"""A small suite for the tests of --known, --baseline and --html."""

from rig import signcheck

RULES = "format = 1\n" + "".join(
    f'["mine.{name}"]\ntext = "About {name}."\nlevel = "{level}"\nprotocols = ["draft3"]\n'
    for name, level in [("red", "required"), ("green", "required"), ("taste", "reading")])

MARKUP = b"<script>alert(1)</script>&amp;\"']]>\x1b[2J\x01\xff"
MARKUP_SHOWN = "<script>alert(1)</script>&amp;\"']]>\\x1b[2J\\x01\\xff"


def write_capture(path, rules, passes, header=""):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f'title About {path.stem}\nrule {rules}\n{header}\n'
                    f'send "S3" EOT\ncheck leds {3 if passes else 4}\n')


def write_suite(folder):
    """mine.red fails and mine.green passes."""
    write_capture(folder / "red.capture", "mine.red", passes=False)
    write_capture(folder / "green.capture", "mine.green", passes=True)
    (folder / "rules.toml").write_text(RULES)
    return folder


def outcome(*arguments, **options):
    result = signcheck("run", *arguments, **options)
    return result.returncode, result.stdout.splitlines()[-1]
