"""A small readerboard on a pty, which knows S, X, =, ? and Q and can be made to misbehave."""

import os
import select
import threading
import tty

LETTERS = "WBbRrYyG"


class FakeBoard:
    """`tamper(board, command, reply)` may change each reply; `commands` lists what was heard."""

    def __init__(self, tamper=lambda board, command, reply: reply, settings=b"_55?", echo=False):
        self.tamper, self.settings, self.echo = tamper, settings, echo
        self.commands, self.lit, self.running = [], "", True
        self.master, self.slave = os.openpty()
        tty.setraw(self.slave)
        self.path = os.ttyname(self.slave)
        self.thread = threading.Thread(target=self.serve)

    def __enter__(self):
        self.thread.start()
        return self

    def __exit__(self, *_):
        self.unplug()
        self.thread.join()
        os.close(self.slave)

    def unplug(self):
        self.running = False

    def writes(self):
        return [command for command in self.commands if command.startswith(b"=")]

    def obey(self, command):
        if command[:1] in (b"S", b"X"):
            self.lit = command[1:].decode("latin-1")
        elif command[:1] == b"=":
            self.settings = command[1:5]
        elif command == b"?":
            leds = "".join(letter if letter == self.lit else "_" for letter in LETTERS)
            return f"L{leds}$FS_$SS_$\n".encode()
        elif command == b"Q":
            planes = b"$".join([b"0" * 128] * 3)
            return b"QC=" + self.settings + b"$V1.0.0$R1.0.0$S1$M" + planes + b"\n"
        return b""

    def serve(self):
        unfinished = b""
        while self.running:
            if not select.select([self.master], [], [], 0.02)[0]:
                continue
            data = os.read(self.master, 4096)
            if self.echo:
                os.write(self.master, data)
            *commands, unfinished = (unfinished + data).split(b"\x04")
            for command in filter(None, commands):
                self.commands.append(command)
                os.write(self.master, self.tamper(self, command, self.obey(command)))
        os.close(self.master)
