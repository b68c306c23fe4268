# Gives left, middle and right a state of their own, and remembers each under the sign's name.

include  ../readerboard/common.inc

use      left
send     "S1" EOT
when     readerboard: send "I.1.0701" END_PLANES EOT
remember left

use      middle
send     "S2" EOT
when     readerboard: send "I.2.0701" END_PLANES EOT
remember middle

use      right
send     "S3" EOT
when     readerboard: send "I.3.0701" END_PLANES EOT
remember right
