# Names shared by the marquee captures.

# The password that admits one command.
define   PASSWORD D0 E1 F3 F3 D7 EF F2 E4 FF

# Followed by an address: that chip sends its version, and the others are deaf for 600 ms.
define   ASK PASSWORD A0

# Blank the red and the green chip of the first board.
define   NO_RED 80 00*5
define   NO_GREEN C0 00*5
