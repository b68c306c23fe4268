# A dash on the speaker, heard where a dot would have ended, and the gap after it.
wait     138ms
check    tone 792..808
wait     185ms
check    tone none
wait     46ms
