#!/bin/sh
# Shows a greeting and lights the green LED. Usage: hello.sh PORT
set -eu

# One redirection for all of it, so that the port is opened once.
{
  printf 'C\004'              # Clear the matrix. ^D (\004) ends every command.
  printf 'K2\004'             # Draw in green...
  printf '@8\004'             # ...from column 8.
  printf 'T...Hello\033\004'  # No merging, alignment or transition. ESC (\033) ends the text.
  printf 'SG\004'             # Light the green LED alone.
} > "$1"
