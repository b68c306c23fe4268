# No further dot or dash follows.
wait     46ms
check    tone none
