#!/bin/sh
# A sender with typical mistakes, for signcheck to find. Usage: mistakes.sh PORT
set -eu

{
  printf 'T...Hello$\004'           # $ ends a list of LEDs, but only ESC ends a text.
  printf 'SR\n'                     # A line feed is no ^D, so...
  printf 'K2\004'                   # ...this command is swallowed.
  printf 'T...21\302\260C\033\004'  # UTF-8: the sign draws a glyph for each byte.
  printf '?\004'                    # Nobody reads the reply.
  printf 'T...Bye'                  # Never finished.
} > "$1"
