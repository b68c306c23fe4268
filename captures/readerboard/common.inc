# Names shared by the readerboard captures.

# Ends an image's first plane and leaves the others empty.
define   END_PLANES "$$$"

# Shows where the cursor is, by lighting the top two pixels of its column.
define   MARK "I.~.03" END_PLANES

# The control codes of a string: ^C, ^F, ^H, ^K and ^L.
define   GOTO 03
define   FONT 06
define   BACK 08
define   COLOUR 0B
define   FORWARD 0C

# In SignRig's font 2, eight full columns with no blank after them.
define   BLOCK 6E
