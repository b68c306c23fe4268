# A dot on the speaker and the gap after it, each heard in its middle.
wait     46ms
check    tone 792..808
wait     92ms
check    tone none
wait     46ms
